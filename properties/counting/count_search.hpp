#pragma once

#include "impl/counting/count_tree.hpp"

namespace qmpc {

struct CountExploration {
  std::size_t states = 0;
  bool can_fire = false;
  bool can_fire_early = false;
};

// Every order of events and every random choice of the up stage, on the real nodes, while up to
// `flags` parties set their bits.
[[nodiscard]] CountExploration explore_count(const CountTree& tree, std::size_t flags);

}  // namespace qmpc
