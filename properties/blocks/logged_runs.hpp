#pragma once

#include "runs/scenario.hpp"

namespace qmpc {

// One instance of an asynchronous protocol under a scenario's attack. Its inputs, and when they
// come, follow from the scenario's seed.
struct LoggedRun {
  std::string log;  // For the replayer.
  bool attacked = false;
};

// What a control changes in the honest seats, without telling the model.
enum class Slip : std::uint8_t { none, thresholds_of_a_smaller_f, flipped_coins, lax_limits };

[[nodiscard]] LoggedRun logged_broadcast(const Scenario& scenario, Slip slip);
[[nodiscard]] LoggedRun logged_full_aba(const Scenario& scenario, Slip slip);
[[nodiscard]] LoggedRun logged_one_step_aba(const Scenario& scenario, Slip slip);
[[nodiscard]] LoggedRun logged_post(const Scenario& scenario, Slip slip);

}  // namespace qmpc
