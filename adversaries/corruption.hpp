#pragma once

#include "impl/extensions/certified/blueprint.hpp"

namespace qmpc {

// t of the n parties, uniformly, in a uniform order.
[[nodiscard]] inline Roster some_parties(std::size_t n, std::size_t t, Stream stream) {
  Roster all = everybody(n);
  stream.shuffle(all);
  all.resize(t);
  return all;
}

// The adversary is static: it chooses before the run.
[[nodiscard]] inline PartySet corrupt_at_random(std::size_t n, std::size_t t, std::uint64_t seed) {
  const Roster chosen = some_parties(n, t, Stream(seed, "corruption"));
  return {chosen.begin(), chosen.end()};
}

// After seeing the public graphs: the seats of the first elections, in order.
[[nodiscard]] PartySet corrupt_by_graph(const ElectionGraph& graph, std::size_t t);

// The set that does most harm by silence, as far as a local search finds. At certified sizes it
// is the worst by the certificate's bound.
[[nodiscard]] PartySet worst_corrupt_set(const Blueprint& blueprint, std::size_t t);

}  // namespace qmpc
