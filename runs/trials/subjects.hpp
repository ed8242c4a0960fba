#pragma once

#include <string>

#include "runs/trials/trial.hpp"

namespace qmpc {

// The protocols that a scenario can name as its subject.
[[nodiscard]] const std::vector<std::string>& subject_names();

struct Checked {
  RunReport report;
  Outputs outputs;                  // Empty for `mpc`.
  std::vector<std::string> faults;  // Empty when the run agrees with the spec.
  std::string witness{};            // An honest output that is wrong, and the right one.
};

// Runs the scenario's subject, and compares the honest outputs with its functionality's.
[[nodiscard]] Checked check(const Scenario& scenario, const World::Probes& probes = {});

}  // namespace qmpc
