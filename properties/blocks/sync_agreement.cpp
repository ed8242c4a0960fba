// How many rounds the two synchronous agreements take.

#include <numeric>

#include "impl/blocks/sync/feldman_micali.hpp"
#include "properties/blocks/checks.hpp"

namespace qmpc {
namespace {

// With split inputs and under attack: the rounds until the last honest seat has decided, by run.
std::vector<std::size_t> feldman_micali_rounds(std::size_t q, std::size_t runs,
                                               std::uint64_t seed) {
  std::vector<std::size_t> rounds;
  for (std::size_t run = 0; run < runs; ++run) {
    const Roster corrupt = everybody(threshold::tolerated(q));
    const Conditions conditions{.n = q,
                                .corrupt = {corrupt.begin(), corrupt.end()},
                                .attack = attack_named("rushing"),
                                .seed = seed * runs + run};
    std::set<bool> decisions;
    const auto decide = [&](Seat& me, Toolbox&) -> Task<> {
      const bool bit =
          co_await feldman_micali(me, Committee::of_quorum(q), me.id().value() % 2 == 0);
      if (me.id().value() >= corrupt.size()) decisions.insert(bit);
    };
    rounds.push_back(run_in_rounds(conditions, decide).cost.latency);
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
    const double mean = std::accumulate(rounds.begin(), rounds.end(), 0.0) / real(rounds.size());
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

const Check expected_rounds_check{"expected-rounds", expected_rounds};

}  // namespace qmpc
