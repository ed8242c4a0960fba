#pragma once

#include <functional>

#include "runs/scenario.hpp"

namespace qmpc {

// Takes steps to fewer seats, parties, moves, gates and owners for as long as the scenario `fails`.
// It needs no generator, and so also shrinks a saved file.
[[nodiscard]] Scenario shrunk(Scenario scenario, const std::function<bool(const Scenario&)>& fails);

}  // namespace qmpc
