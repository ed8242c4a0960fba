#pragma once

#include "impl/quorums/election_graph.hpp"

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
[[nodiscard]] inline PartySet corrupt_by_graph(const ElectionGraph& graph, std::size_t t) {
  PartySet corrupt;
  for (std::size_t node = 0; node < graph.nodes(1); ++node) {
    for (const Path& seat : graph.first_seats(node)) {
      if (corrupt.size() < t) corrupt.emplace(seat.front());
    }
  }
  return corrupt;
}

}  // namespace qmpc
