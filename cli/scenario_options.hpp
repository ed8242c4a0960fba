#pragma once

#include "cli/options.hpp"
#include "properties/runs/scenario.hpp"

namespace qmpc::cli {

// The scenario that `eval` was asked for, with defaults filled in. Throws InputError.
[[nodiscard]] Scenario scenario_from(const Options& options);

}  // namespace qmpc::cli
