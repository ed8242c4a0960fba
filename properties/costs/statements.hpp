#pragma once

#include "properties/costs/sweep.hpp"
#include "properties/quorums/statements.hpp"

namespace qmpc {

// The costs (Section 5.7).
Claim lemma_7();
Claim lemma_8();
Claim lemma_9();

// The checks that bear on several statements.
Check input_messages_check();
Check party_load_check();
Check async_party_load_check();
Check cost_model_check();
Check linear_cost_model_check();
Check placed_loads_check();
Check async_cost_model_check();
Check async_attack_costs_check();
Check message_sizes_check();
Check dispute_control_check();
Check polylog_factor_check();
Check building_model_check();
Check latency_check();
Check async_latency_check();

[[nodiscard]] Scenario all_honest(Scenario s);
// Every counter of a run, and its latency.
[[nodiscard]] bool fits_the_model(const Scenario& s, const Layout& layout = {});

}  // namespace qmpc
