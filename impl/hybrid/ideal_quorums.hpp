#pragma once

#include <algorithm>
#include <optional>

#include "impl/paper/quorums/sampler.hpp"

namespace qmpc {

// Stands in for Build-Quorums with the worst quorums that are still good: each has `corrupt_seats`
// corrupt members wherever the corrupt set allows. Seats are spread evenly over the honest parties,
// and evenly over the corrupt ones. Asking for more than f gives bad quorums on purpose.
[[nodiscard]] inline Quorums ideal_quorums(std::size_t n, std::size_t q, const PartySet& corrupt,
                                           std::size_t corrupt_seats, Stream stream,
                                           std::optional<std::size_t> count = {}) {
  const Roster bad(corrupt.begin(), corrupt.end());
  Roster honest = everybody(n);
  std::erase_if(honest, [&](PartyId party) { return corrupt.contains(party); });
  const std::size_t honest_seats = std::min(q - std::min(corrupt_seats, bad.size()), honest.size());
  Deck honest_deck(honest.size());
  Deck bad_deck(bad.size());
  Quorums quorums(count.value_or(n));
  for (Roster& quorum : quorums) {
    for (const std::uint32_t card : honest_deck.deal_distinct(honest_seats, stream))
      quorum.push_back(honest[card]);
    for (const std::uint32_t card : bad_deck.deal_distinct(q - honest_seats, stream))
      quorum.push_back(bad[card]);
    stream.shuffle(quorum);
  }
  return quorums;
}

}  // namespace qmpc
