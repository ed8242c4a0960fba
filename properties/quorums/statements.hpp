#pragma once

#include "properties/engine/engine.hpp"
#include "properties/quorums/routing.hpp"

namespace qmpc {

// Build-Quorums (Section 7).
Claim theorem_6();
Claim theorem_7();
Claim lemma_17();
Claim lemma_20();
Claim lemma_14();
Claim lemma_15();
Claim lemma_16();
Claim corollary_2();
Claim corollary_3();
Claim claim_1();
Claim claim_2();
Claim claim_3();
Claim lemma_18();
Claim lemma_19();

// The checks that bear on several statements.
Check handoff_traffic_check();
Check elections_check();
Check building_at_threshold_check();
Check sampler_check_as_printed();
Check s_node_samplers_check();
Check election_samplers_check();
Check s_node_sizes_check();
Check sendhop_margins_check();
Check layer_induction_check();
Check certificate_check();
Check worst_sets_check();
Check building_costs_check();
Check sampler_existence_check();
Check sampler_expansion_check();
Check two_way_sampler_check();
Check election_sampler_check();
Check sendhop_ignores_check();
Check building_cases_check();
Check party_rules_check();
Check router_rules_check();
Check election_rules_check();
Check direct_rules_check();
Check certified_building_outputs_check();
Check async_certified_building_outputs_check();

Demonstration layer_drift(const Effort& effort);

// ln n for n = 10^16, 10^32, ..., 10^128, where the printed election graph has layers.
inline constexpr std::array<double, 4> printed_logs{36.84, 73.68, 147.4, 294.7};

}  // namespace qmpc
