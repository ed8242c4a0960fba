#pragma once

#include "cli/common/report.hpp"
#include "runs/scenario.hpp"

namespace qmpc::cli {

// Adds to the report what `eval` and `replay` print of a run. Says whether it agrees with the spec.
bool run_and_report(const Scenario& scenario, const World::Probes& probes, Report& report);

}  // namespace qmpc::cli
