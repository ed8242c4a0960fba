#include "properties/paper/mpc/statements.hpp"

namespace qmpc {
namespace {

Demonstration restart_trick(const Effort& effort) {
  const std::size_t runs = effort.trials(400);
  const std::vector<std::size_t> tail =
      aba_coin_tail({5, 1}, {"steer-coin", "split-votes"}, runs, effort.seed);
  const bool geometric = !tail.empty() && is_geometric(tail, runs);
  // Granted that parties can count rounds: c log N tries all fail with chance N^-c, but N is only
  // about log n. So any constant c gives out at some n = m.
  constexpr double c = 10;
  const auto log_of_union_bound = [](double log_n) { return log_n - c * std::log2(100 * log_n); };
  double log_n = 10;
  while (log_of_union_bound(log_n) <= 0 && log_n < 1000) ++log_n;
  return {log_of_union_bound(log_n) > 0 && log_of_union_bound(2 * log_n) > log_n / 2,
          fmt::format("with N = 100 log n seats and even {} log N tries, the union bound over m = "
                      "n gates is above 1 from n = 2^{}",
                      c, log_n),
          geometric,
          fmt::format(
              "no restart is needed: of {} runs of ABA under attack, those with more than k = 0, "
              "1, ... coins number {}, 0, which is within (3/4)^k",
              runs, fmt::join(tail, ", "))};
}

}  // namespace

const Erratum restart_trick_erratum{"restart-trick",
                                    "Section 4.2.2",
                                    restart_trick,
                                    14,
                                    Kind::error,
                                    4,
                                    "O(log N) restarts are too few for the union bound"};

Claim theorem_2() {
  return Claim("theorem-2", "Asynchronous MPC for t < (1/8 - epsilon) n, and its costs")
      .checked(
          "it computes the function on n - t inputs, given quorums with under an eighth corrupt",
          "", {async_mpc_outputs_check, starved_inputs_check},
          {vote_omissions_erratum, gadget_omissions_erratum, gen_rand_sets_erratum,
           quorum_as_node_erratum, count_rounding_erratum})
      .checked("the adversary's view of a whole run can be simulated, given such quorums",
               "the coins are held fixed", {async_mpc_views_check, async_large_views_check},
               {dummy_simulators_erratum})
      .with(with_its_own_quorums(
          {whole_async_outputs_check, runs_at_threshold_check, no_barrier_check}))
      .unchecked("it is universally composable", "see Lemma 6")
      .checked("each party sends and computes about m/n, given the quorums",
               "honest runs at q = 4; named attacks at q = 9; a model for q = 9 and 17",
               {async_party_load_check, async_attack_costs_check, async_cost_model_check})
      .unchecked("the quorums add about sqrt(n) field elements",
                 "asynchronously only SRS-to-Quorum is measured, at t = n/50. Certified sizes cost "
                 "some parties n messages",
                 {handoff_traffic_check})
      .unchecked("the quorums add about sqrt(n) computations",
                 "a party reads the shifts in about q^2 steps, but what Build-Quorums computes "
                 "asynchronously is not measured")
      .checked("the expected running time is d polylog(n)",
               "given the quorums: honest runs at q = 4, `random` at q = 9, and the number of "
               "coins that an agreement needs",
               {async_latency_check, async_attack_costs_check, coin_steering_check},
               {restart_trick_erratum})
      .unchecked("the quorums add polylog(n) to the latency", "see Lemma 9")
      .proved("the reliable broadcast that it uses has agreement, validity and totality",
              "proved in Coq of the model, for one instance by itself: every q, every f < q/3, and "
              "every schedule and static adversary",
              {"reliable_broadcast_agreement", "reliable_broadcast_integrity",
               "reliable_broadcast_validity", "reliable_broadcast_totality"},
              async_replay_check)
      .proved("the binary agreement that it uses has agreement and validity",
              "proved in Coq of the model, for one instance by itself: every q, every f < q/3, "
              "every schedule and static adversary, and any coins. That it ends is only sampled",
              {"full_aba_agrees", "one_step_aba_agrees"}, async_replay_check)
      .supported_by({async_outputs("async-ba-outputs", "ba", 5, 200),
                     outputs_of("quorum-ba-outputs", async_family("quorum-ba", 9, 26), 300),
                     async_outputs("common-subset-outputs", "common-subset", 5, 200),
                     async_outputs("crusader-outputs", "crusader", 5, 2000), coins_check,
                     unfixed_coins_check, seat_rules_check, star_rules_check,
                     known_async_faults_check, async_thresholds_check, input_messages_check})
      .erratum(restart_trick_erratum);
}

}  // namespace qmpc
