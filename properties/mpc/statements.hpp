#pragma once

#include "properties/costs/statements.hpp"

namespace qmpc {

// The MPC and its security (Sections 1.3 and 5).
Claim lemma_1();
Claim lemma_2();
Claim lemma_3();
Claim lemma_4();
Claim lemma_5();
Claim theorem_3();
Claim lemma_6();
Claim theorem_1();
Claim theorem_2();

// The checks that bear on several statements.
Check starved_inputs_check();
Check async_output_outputs_check();
Check mpc_outputs_check();
Check mpc_views_check();
Check wider_mpc_views_check();
Check async_mpc_outputs_check();
Check sync_thresholds_check();
Check async_thresholds_check();

// Those with a file of their own.
Check coded_broadcast_check();
Check dispute_rules_check();
Check vss_every_message_check();
Check product_every_tape_check();
Check known_faults_check();
Check known_async_faults_check();
Check cheaters_caught_check();
Check no_crash_check();
Check lone_party_check();
Check bounded_memory_check();
Check seat_rules_check();
Check star_rules_check();
Check runs_at_threshold_check();
Check async_mpc_views_check();
Check no_barrier_check();
Check whole_async_outputs_check();
Check graded_polls_check();

// Those of extensions.
Check linear_rules_check();
std::vector<Check> linear_checks();
Check private_output_views_check();
Check private_outputs_check();
Check async_private_outputs_check();
Check certified_async_outputs_check();
Check extended_async_cases_check();

inline Conditions async_conditions(std::size_t n, const Effort& effort, PartySet corrupt = {},
                                   Attack attack = {}) {
  return {default_prime, n, std::move(corrupt), std::move(attack), {}, effort.seed, Network::async};
}

inline Comparison compare_worlds(const Worlds& worlds, const Effort& effort) {
  return compare_exactly(Field(), worlds.real(), worlds.ideal(), effort.seed, 100);
}

// The paper's simulators, which run the honest parties on dummy inputs and open what comes out.
// They get every benefit of the doubt: their dummies agree with the shares that the adversary
// holds.

[[nodiscard]] Worlds with_printed_circuit_eval_simulator(const Scenario& scenario);  // Protocol 10

[[nodiscard]] Worlds with_printed_output_simulator(const Scenario& scenario);  // Protocol 12

// A part of each of Lemmas 2 to 5.
inline Part secure_in_every_environment() {
  return unchecked("it is secure under every environment (UC)",
                   "this follows by Theorem 3 only if the simulation is perfect for all "
                   "adversaries; views are compared for particular ones",
                   "");
}

// A part of each of Theorems 1 and 2.
inline Part with_its_own_quorums(const char* nearest) {
  return unchecked(
      "it does so with the quorums that it builds, for any t within its bound",
      "near the bound, it runs only among so few parties that a quorum is nearly everybody",
      nearest);
}

struct Exploration {
  std::size_t states = 0;
  std::size_t runs = 0;
  double strategies = 0;  // How many sequences of choices the merged states stand for.
  std::optional<std::string> violation;
};

// Runs the real broadcast among four seats against every choice of one corrupt seat: each seat,
// each sender, and in each round, to each honest seat, any value of {0, 1, none}, an invalid
// message or silence. Runs are merged when all honest seats are in the same state. Controls pass an
// f other than 1.
[[nodiscard]] Exploration explore_broadcast(std::size_t f = 1);

// Runs the real reliable broadcast among four seats through every schedule, with a corrupt sender
// that may send each honest seat any bit in each kind of message, or nothing.
[[nodiscard]] Exploration explore_reliable_broadcast(std::size_t f = 1);

}  // namespace qmpc
