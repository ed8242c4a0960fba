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
        feldman_micali_rounds(q, effort.trials(q == 31 ? 12 : 120), effort.seed);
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

}  // namespace

Claim theorem_1() {
  return {
      "theorem-1",
      "Synchronous MPC for t < n/3, and its costs",
      {mpc_outputs_check(),
       outputs_of("ba-outputs", {"ba", 4, 13}, 2000),
       outputs_of("broadcast-outputs", {"broadcast", 4, 13}, 1000),
       outputs_of("gradecast-outputs", {"gradecast", 4, 10}, 1500),
       outputs_of("graded-vss-outputs", {"graded-vss", 4, 9}, 1500),
       known_faults_check(),
       outputs_of("feldman-micali-outputs", {"feldman-micali", 4, 10}, 1500),
       {"expected-rounds", expected_rounds},
       party_load_check(),
       latency_check(),
       cost_model_check(),
       polylog_factor_check(),
       handoff_traffic_check()},
      Verdict::holds_with_repair,
      "given good quorums, with the repairs of Lemmas 1 to 9. The sqrt(n) term is measured only "
      "at the scaled sizes of Theorem 6"};
}

}  // namespace qmpc
