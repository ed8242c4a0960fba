#pragma once

#include <algorithm>

#include "spec/vocabulary.hpp"

namespace qmpc::spec {

inline bool is_good(const Roster& quorum, const PartySet& corrupt,
                    Network network = Network::sync) {
  const auto is_corrupt = [&](PartyId party) { return corrupt.contains(party); };
  return bad_fraction(network) *
             static_cast<std::size_t>(std::ranges::count_if(quorum, is_corrupt)) <
         quorum.size();
}

inline std::size_t count_bad(const Quorums& quorums, const PartySet& corrupt, Network network) {
  return static_cast<std::size_t>(std::ranges::count_if(
      quorums, [&](const Roster& quorum) { return !is_good(quorum, corrupt, network); }));
}

// F_Build-Quorums (Section 1.3): all parties get the same n good quorums of q distinct parties.
// The adversary learns them, and chooses any that this accepts. A real protocol can only draw the
// quorums at random, so it falls short of this just as often as random quorums are bad.
inline bool build_quorums_accepts(const Quorums& quorums, std::size_t n, std::size_t q,
                                  const PartySet& corrupt, Network network = Network::sync) {
  return quorums.size() == n && std::ranges::all_of(quorums, [&](const Roster& quorum) {
           const PartySet members(quorum.begin(), quorum.end());
           return quorum.size() == q && members.size() == q && members.begin()->value() >= 1 &&
                  members.rbegin()->value() <= n && is_good(quorum, corrupt, network);
         });
}

}  // namespace qmpc::spec
