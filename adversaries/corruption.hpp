#pragma once

#include "impl/algebra/tape.hpp"

namespace qmpc {

// t of the n parties, uniformly. The adversary is static: it chooses before the run.
[[nodiscard]] inline PartySet corrupt_at_random(std::size_t n, std::size_t t, std::uint64_t seed) {
  Roster all;
  all.reserve(n);
  for (std::size_t i = 1; i <= n; ++i) all.emplace_back(i);
  Stream(seed, "corruption").shuffle(all);
  all.resize(t);
  return {all.begin(), all.end()};
}

}  // namespace qmpc
