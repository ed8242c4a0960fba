#include "properties/paper/mpc/statements.hpp"
#include "properties/paper/quorums/statements.hpp"

namespace qmpc {
namespace {

// As printed, each level of gates runs a whole gadget. With d + polylog(n) the rounds of one would
// not grow with q, which grows with n.
Demonstration table_latency(const Effort& effort) {
  const auto rounds = [&](std::size_t q) {
    const Example e{.subject = "gadget",
                    .n = q,
                    .q = q,
                    .attack = attack_named("false-complaint"),
                    .seed = effort.seed};
    return check(e.scenario()).report.cost.latency;
  };
  const Round small = rounds(4);
  const Round large = rounds(16);
  return {
      large > 2 * small,
      fmt::format("with the phase king, a level of gates takes {} rounds at q = 4 and {} at q = 16",
                  small, large),
      large <= 4 * small, "that is at most linear in q, and so d polylog(n) as in the theorems"};
}

// So near the threshold, only quorums of nearly all the parties are good.
Finding runs_at_threshold(const Effort& effort) {
  const auto run = [&](std::size_t n, std::size_t t, std::size_t q, Network network,
                       const char* adversary) {
    Scenario s = Example{.n = n,
                         .q = q,
                         .corrupt = {},
                         .attack = attack_named(adversary),
                         .circuit = three_gates(),
                         .seed = effort.seed,
                         .network = network}
                     .scenario();
    s.conditions.idealised.clear();
    s.conditions.sizes = Sizes::printed;
    s.conditions.corrupt = corrupt_at_random(n, t, effort.seed);
    const Evaluation e = evaluate(s);
    return e.faults.empty() && e.report.deviations.total > 0;
  };
  Finding finding{Evidence::sampled};
  for (const char* adversary : {"random", "silent", "wrong-share"}) {
    finding.expect(run(20, 6, 19, Network::sync, adversary));
    finding.expect(run(17, 2, 17, Network::async, adversary));
  }
  finding.conclude(
      "with nothing idealised, 6 of 20 parties cheat synchronously and 2 of 17 asynchronously; "
      "fixed cases, and so no error bound");
  finding.controls.push_back(
      {"4 of 17, asynchronously", !run(17, 4, 17, Network::async, "silent")});
  return finding;
}

}  // namespace

const Check runs_at_threshold_check{"runs-at-threshold", runs_at_threshold};

Claim theorem_1() {
  const char* const given_a_string =
      "proved in Coq of the model: every n, q, f < q/3 and arithmetic circuit, both seatings and "
      "schedules, and every rushing adversary of t parties that are fixed before the string. It "
      "fails with at most the chance that `plan` prints. Broadcast is by the phase king, and not "
      "by Feldman and Micali";
  Claim claim("theorem-1", "Synchronous MPC for t < (1/3 - epsilon) n, and its costs");
  for (const char* property : {"given a common random string, it computes the function",
                               "given such a string, it keeps the inputs private",
                               "given such a string, every honest party gets its output"}) {
    claim.proved(property, given_a_string, {"theorem_1"}, mpc_replay_check)
        .also_tied_by(quorums_replay_check)
        .changed_by({receive_rule_erratum, decoder_as_circuit_erratum});
  }
  claim.proved("quorums of O(log n) seats make that chance small, for t < (1/3 - epsilon) n",
               "every n and epsilon", {"logarithmic_quorums"}, quorums_replay_check);
  return universally_composable(claim, "protocol_1_secure", mpc_replay_check)
      .checked(the_code_itself, "given quorums with under a third corrupt",
               {mpc_outputs_check, mpc_views_check, wider_mpc_views_check, large_views_check},
               {dummy_simulators_erratum})
      .with(with_its_own_quorums({runs_at_threshold_check}))
      .proved("each quorum has m/n gates, rounded up or down", "every n and circuit",
              {"gates_are_spread_evenly"}, mpc_replay_check)
      .checked("each party sends and computes about m/n, given the quorums",
               "runs at q = 4, and a model that equals them, up to n = 2^30",
               {party_load_check, cost_model_check, polylog_factor_check})
      .unchecked("the quorums add about sqrt(n) field elements",
                 "measured only at scaled sizes and t = n/50. Certified sizes cost some "
                 "parties n messages",
                 {building_costs_check, handoff_traffic_check})
      .unchecked(
          "the quorums add about sqrt(n) computations",
          "a party reads the shifts in about q^2 steps, but what Build-Quorums computes is not "
          "held to that bound")
      .proved(
          "given the quorums, it takes O(q d + log n) rounds, and O(q + d + log n) if pipelined",
          "every n, q and arithmetic circuit; d is the depth once the fan-out is limited",
          {"rounds_are_few"}, mpc_replay_check)
      .checked("the running time is d polylog(n)",
               "given the quorums: runs at q = 4, and the model up to n = 2^30",
               {latency_check, polylog_factor_check})
      .unchecked("the quorums add polylog(n) to the latency", "see Lemma 9")
      .supported_by(
          {outputs_of("ba-outputs", {"ba", 4, 13}, 2000),
           outputs_of("broadcast-outputs", {"broadcast", 4, 13}, 1000),
           outputs_of("gradecast-outputs", {"gradecast", 4, 10}, 1500), graded_polls_check,
           outputs_of("graded-vss-outputs", {"graded-vss", 4, 9}, 1500), known_faults_check,
           outputs_of("feldman-micali-outputs", {"feldman-micali", 4, 10}, 1500),
           expected_rounds_check})
      .erratum({"table-latency", "Table 1", table_latency, 29, Kind::typo});
}

}  // namespace qmpc
