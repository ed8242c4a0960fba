#pragma once

#include "properties/paper/costs/statements.hpp"
#include "properties/paper/mpc/statements.hpp"

namespace qmpc {

// The checks of what the paper does not have.
std::vector<Check> pipelined_checks();
std::vector<Check> flat_checks();
std::vector<Check> linear_checks();
std::vector<Check> private_output_checks();
std::vector<Check> certified_checks();
std::vector<Check> crossed_checks();
std::vector<Check> few_quorum_checks();
extern const Check certificate_check, direct_rules_check, linear_cost_model_check,
    placed_loads_check, linear_rules_check, no_crash_check, lone_party_check, bounded_memory_check,
    message_sizes_check;

}  // namespace qmpc
