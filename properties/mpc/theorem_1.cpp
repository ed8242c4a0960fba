#include <numeric>

#include "impl/sync/feldman_micali.hpp"
#include "properties/mpc/statements.hpp"

namespace qmpc {
namespace {

Task<> decide_by_fm(Seat& me, std::set<bool>& decisions, bool honest) {
  const bool bit = co_await feldman_micali(me, Committee::of_quorum(me.roster().size()),
                                           me.id().value() % 2 == 0);
  if (honest) decisions.insert(bit);
}

Task<> sit_for_fm(Party& party, const Conditions& conditions, std::set<bool>& decisions) {
  party.join({}, everybody(conditions.n), SeatId(party.id().value() - 1),
             [&decisions, honest = conditions.honest(party.id())](Seat& me) {
               return decide_by_fm(me, decisions, honest);
             });
  co_return;
}

// With split inputs and under attack: the rounds until the last honest seat has decided, by run.
std::vector<std::size_t> feldman_micali_rounds(std::size_t q, std::size_t runs,
                                               std::uint64_t seed) {
  std::vector<std::size_t> rounds;
  for (std::size_t run = 0; run < runs; ++run) {
    const Roster corrupt = everybody(threshold::tolerated(q));
    const Conditions conditions{default_prime,           q,  {corrupt.begin(), corrupt.end()},
                                attack_named("rushing"), {}, seed * runs + run};
    std::set<bool> decisions;
    rounds.push_back(
        World(conditions, {})
            .run([&](Party& party) { return sit_for_fm(party, conditions, decisions); })
            .cost.latency);
    ensure(decisions.size() == 1, "Feldman-Micali agrees");
  }
  return rounds;
}

Round phase_king_latency(std::size_t q) {
  return check(Example{.subject = "ba", .n = q, .q = q}.scenario()).report.cost.latency;
}

Finding expected_rounds(const Effort& effort) {
  // A fair coin ends it with probability over 1/4, and a toss with its votes takes 17 rounds.
  constexpr int most_rounds = 5 * 17;
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::quorums}};
  std::vector<std::string> rows;
  for (const std::size_t q : {4U, 13U, 31U}) {
    const std::vector<std::size_t> rounds =
        feldman_micali_rounds(q, effort.trials(q == 31 ? 12 : 120), effort.seed_of(q));
    const double mean =
        std::accumulate(rounds.begin(), rounds.end(), 0.0) / static_cast<double>(rounds.size());
    finding.trials += rounds.size();
    rows.push_back(fmt::format("q = {}: {:.0f} on average over {} runs, against {}", q, mean,
                               rounds.size(), phase_king_latency(q)));
    finding.require(mean <= most_rounds, rows.back());
  }
  finding.conclude(
      fmt::format("rounds of Feldman-Micali with split votes, against the phase king's. {}",
                  fmt::join(rows, "; ")));
  finding.controls.push_back({"the phase king at q = 100", phase_king_latency(100) > most_rounds});
  return finding;
}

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

Check runs_at_threshold_check() { return {"runs-at-threshold", runs_at_threshold}; }

Claim theorem_1() {
  return {"theorem-1",
          "Synchronous MPC for t < (1/3 - epsilon) n, and its costs",
          {mpc_outputs_check(),
           mpc_views_check(),
           wider_mpc_views_check(),
           outputs_of("ba-outputs", {"ba", 4, 13}, 2000),
           outputs_of("broadcast-outputs", {"broadcast", 4, 13}, 1000),
           outputs_of("gradecast-outputs", {"gradecast", 4, 10}, 1500),
           graded_polls_check(),
           outputs_of("graded-vss-outputs", {"graded-vss", 4, 9}, 1500),
           known_faults_check(),
           outputs_of("feldman-micali-outputs", {"feldman-micali", 4, 10}, 1500),
           {"expected-rounds", expected_rounds},
           party_load_check(),
           latency_check(),
           cost_model_check(),
           polylog_factor_check(),
           handoff_traffic_check(),
           runs_at_threshold_check(),
           building_costs_check()},
          {checked("it computes the function, given quorums with under a third corrupt",
                   "broadcast is by the phase king, and not by Feldman and Micali",
                   "mpc-outputs receive-rule decoder-as-circuit"),
           checked("it keeps the inputs private, given such quorums", "",
                   "mpc-views wider-mpc-views dummy-simulators"),
           with_its_own_quorums("runs-at-threshold"),
           unchecked("it is universally composable", "see Lemma 6", ""),
           checked("each party sends and computes about m/n, given the quorums",
                   "runs at q = 4, and a model that equals them, up to n = 2^30",
                   "party-load cost-model polylog-factor"),
           unchecked("the quorums add about sqrt(n) field elements",
                     "measured only at scaled sizes and t = n/50. Certified sizes cost some "
                     "parties n messages",
                     "building-costs handoff-traffic"),
           unchecked("the quorums add about sqrt(n) computations",
                     "here each party works out all n quorums, which takes n q steps", ""),
           checked("the running time is d polylog(n)",
                   "given the quorums: runs at q = 4, and the model up to n = 2^30",
                   "latency polylog-factor")},
          {{"table-latency", "Table 1", table_latency, 29, Kind::typo}}};
}

}  // namespace qmpc
