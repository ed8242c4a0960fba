#pragma once

#include <algorithm>

#include "spec/vocabulary.hpp"

namespace qmpc::spec {

// Good in the synchronous model (Section 4.3): fewer than a third of the seats are corrupt.
inline bool is_good(const Roster& quorum, const PartySet& corrupt) {
  const auto is_corrupt = [&](PartyId party) { return corrupt.contains(party); };
  return 3 * std::ranges::count_if(quorum, is_corrupt) < std::ssize(quorum);
}

// Ideal Build-Quorums (Section 1.3): all parties get the same n good quorums of q distinct parties.
// The adversary learns them, and chooses any that this accepts.
inline bool build_quorums_accepts(const Quorums& quorums, std::size_t n, std::size_t q,
                                  const PartySet& corrupt) {
  return quorums.size() == n && std::ranges::all_of(quorums, [&](const Roster& quorum) {
           const PartySet members(quorum.begin(), quorum.end());
           return quorum.size() == q && members.size() == q && members.begin()->value() >= 1 &&
                  members.rbegin()->value() <= n && is_good(quorum, corrupt);
         });
}

}  // namespace qmpc::spec
