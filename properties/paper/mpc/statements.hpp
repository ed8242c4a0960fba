#pragma once

#include "properties/blocks/checks.hpp"
#include "properties/paper/costs/statements.hpp"
#include "properties/paper/counting/statements.hpp"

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

// The checks and errata that another file names.
extern const Check cheaters_caught_check, starved_inputs_check, async_output_outputs_check,
    mpc_views_check, wider_mpc_views_check, mpc_outputs_check, async_mpc_outputs_check,
    runs_at_threshold_check, async_mpc_views_check, no_barrier_check, whole_async_outputs_check,
    mpc_replay_check, large_views_check, async_large_views_check;
extern const Erratum receive_rule_erratum, vote_omissions_erratum, quorum_as_node_erratum,
    gen_rand_sets_erratum, decoder_as_circuit_erratum, dummy_simulators_erratum,
    gadget_omissions_erratum;

// Cases that are also run on other designs.
void cheaters_lose(Seating seating, Finding& finding, const Effort& effort);
void a_straggler_joins_late_and_misses_nothing(Sizes sizes, Finding& finding, const Effort& effort);
void whoever_talk_are_neighbours(std::vector<std::optional<PartyId>> receivers, Finding& finding,
                                 const Effort& effort);
inline Family whole_async_runs(Sizes sizes) {
  return {.min_q = 9,
          .max_q = 9,
          .max_gates = 2,
          .network = Network::async,
          .parties = 12,
          .sizes = sizes};
}

// The family's circuits then have 30 gates, and so more than it has quorums.
inline Family with_large_circuits(Family family) {
  family.min_gates = family.max_gates = 30;
  family.max_width = 8;
  return family;
}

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

// The scope of the theorems on the stages of Protocol 1.
inline constexpr const char* every_network_size =
    "proved in Coq of the model, with no ideal part but the quorums: every n and q, every f < q/3, "
    "every arithmetic circuit, both seatings and schedules, and every static, rushing adversary "
    "that has at most f seats in each quorum";

// The parts of Lemmas 2 to 6 that rest on a theorem about their synchronous protocol.
inline Claim& universally_composable(Claim& claim, const char* theorem, const Check& tie) {
  return claim
      .proved("synchronously, it is secure under every environment (UC)",
              "given good quorums, the premises of Theorem 3 are proved of the model: the "
              "simulation is perfect, straight-line and "
              "black-box. The environment must start all parties together, on inputs that the "
              "functionality allows. The simulator's running time is not part of the theorem",
              {theorem}, tie)
      .citing("Theorem 3, of Kushilevitz, Lindell and Rabin");
}
inline Claim secure_synchronously(Claim claim, const char* outputs, const char* theorem,
                                  const std::vector<Erratum>& repairs = {}) {
  claim.proved(outputs, every_network_size, {theorem}, mpc_replay_check)
      .changed_by(repairs)
      .proved("synchronously, one simulator gives every adversary's view", every_network_size,
              {theorem}, mpc_replay_check);
  return universally_composable(claim, theorem, mpc_replay_check);
}
// The theorems are about the model. These runs are of the code, and have Boolean circuits too.
inline constexpr const char* the_code_itself =
    "synchronously, the code's own outputs and views are those of the ideal world";
inline Part asynchronously_composable() {
  return {"asynchronously, it is secure under every environment (UC)", false,
          "this follows by Theorem 3 only if the simulation is perfect for all adversaries; views "
          "are compared for particular ones"};
}

// A part of each of Theorems 1 and 2.
inline Part with_its_own_quorums(std::vector<Check> nearest) {
  return {"it does so with the quorums that it builds, for any t within its bound", false,
          "near the bound, it runs only among so few parties that a quorum is nearly everybody",
          std::move(nearest)};
}

}  // namespace qmpc
