#pragma once

#include "properties/engine/engine.hpp"
#include "properties/paper/quorums/routing.hpp"

namespace qmpc {

// Build-Quorums (Section 7).
Claim lemma_14();
Claim claim_1();
Claim claim_2();
Claim claim_3();
Claim lemma_18();
Claim lemma_19();
Claim lemma_15();
Claim lemma_16();
Claim corollary_2();
Claim corollary_3();
Claim theorem_6();
Claim theorem_7();
Claim lemma_17();
Claim lemma_20();

// The checks and errata that another file names.
extern const Check building_costs_check, building_cases_check, election_rules_check,
    party_rules_check, sampler_existence_check, s_node_samplers_check, election_samplers_check,
    s_node_sizes_check, sendhop_margins_check, layer_induction_check, router_rules_check,
    handoff_traffic_check, elections_check, quorums_replay_check;
extern const Erratum s_node_exponent_erratum, async_layers_erratum, relayed_shares_erratum;

Demonstration layer_drift(const Effort& effort);

// From 9 to 21 parties with as many corrupt as Theorem 6 allows. Its thresholds then take turns in
// being the tight one.
inline Family at_the_threshold(Network network, Sizes sizes) {
  return {.subject = "build-quorums",
          .min_q = 9,
          .max_q = 12,
          .network = network,
          .parties = 9,
          .sizes = sizes,
          .spare_parties = 9,
          .corrupt_builders = 0};
}

// ln n for n = 10^16, 10^32, ..., 10^128, where the printed election graph has layers.
inline constexpr std::array<double, 4> printed_logs{36.84, 73.68, 147.4, 294.7};

}  // namespace qmpc
