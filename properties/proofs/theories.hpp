#pragma once

#include "properties/proofs/solver.hpp"

namespace qmpc {

// Theorems about some quantities of impl/. Each nudge must make one of them false.
struct Theory {
  std::string scope;
  std::vector<Theorem> theorems;
  std::vector<Nudge> nudges;
};

// About the very expressions of impl/thresholds.hpp.
[[nodiscard]] Theory synchronous_thresholds();

[[nodiscard]] Theory asynchronous_thresholds();

// About those of impl/counting/count_rules.hpp.
[[nodiscard]] Theory count_accounting();

}  // namespace qmpc
