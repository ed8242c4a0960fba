#pragma once

#include <string>

#include "impl/extensions/setup.hpp"
#include "impl/paper/async/mpc.hpp"
#include "runs/quorum_building.hpp"
#include "runs/scenario.hpp"
#include "spec/functionalities/mpc.hpp"

namespace qmpc {

// A whole MPC run beside the ideal functionality.
struct Evaluation {
  // Of the first honest party that differs from the ideal, or else of any. An output for one party
  // alone is as that party got it.
  PartyOutput output;
  PartySet untold;  // Such parties that got none.
  spec::Mpc::Computed ideal;
  RunReport report;
  std::size_t gadgets = 0;  // With the copies that limit fan-out.
  std::size_t bad_quorums = 0;
  std::size_t group = 0;  // The instances that were simulated at a time; 0 for all.
  struct Phases {
    Cost offline;
    Cost online;
  };
  std::optional<Phases> phases;  // Of a synchronous MPC in quorums, unless it runs as printed.
  // If the scenario builds quorums. Asynchronously its own report is empty, as there is one run.
  std::optional<QuorumBuilding> building;
  std::vector<std::string> faults;  // Empty when the run agrees with the spec.
};

// What a size that the user chose takes for granted, if it is smaller than the theorems need.
[[nodiscard]] std::optional<std::string> size_assumption(const Scenario& scenario);
// The same, together with what Build-Quorums assumes.
[[nodiscard]] std::vector<std::string> assumptions(const Scenario& scenario);

[[nodiscard]] Evaluation evaluate(const Scenario& scenario, const World::Probes& probes = {});

[[nodiscard]] std::vector<std::string> shown_outputs(const Scenario& scenario, const Evaluation& e);

// What no run may do, whatever its outputs: stall, blame an honest party, or fail the monitor.
[[nodiscard]] std::vector<std::string> conduct_faults(const Conditions& conditions,
                                                      const RunReport& report);

// On the ideal quorums, unless others are given.
[[nodiscard]] MpcSetup setup_of(const Scenario& scenario, const Blocks& tools, Quorums quorums = {},
                                const Layout& layout = {});
// The ideal functionality, holding the scenario's honest inputs.
[[nodiscard]] spec::Mpc ideal_mpc(const Scenario& scenario);

}  // namespace qmpc
