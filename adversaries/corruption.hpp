#pragma once

#include "impl/algebra/tape.hpp"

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

}  // namespace qmpc
