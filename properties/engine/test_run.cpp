#include "properties/engine/test_run.hpp"

#include <atomic>
#include <chrono>

#include "runs/campaign.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

std::string corrupt_seats_of(const Scenario& s) {
  const Roster first = in_quorums(s.seating) ? s.quorums().front() : everybody(s.quorum_size);
  std::vector<std::size_t> seats;
  for (std::size_t k = 0; k < first.size(); ++k) {
    if (!s.conditions.honest(first[k])) seats.push_back(k);
  }
  return fmt::format("{{{}}}", fmt::join(seats, ","));
}

}  // namespace

void count_trial(TestRun& run, const Scenario& scenario, const Judgement& judgement) {
  run.add(scenario.conditions, judgement.deviations, judgement.blames);
  run.undecided += judgement.outcome == Judgement::Outcome::undecided ? 1 : 0;
  run.count("protocol", scenario.subject);
  run.count("quorum size", scenario.quorum_size);
  if (!scenario.builds_quorums()) run.count("corrupt seats", corrupt_seats_of(scenario));
  if (scenario.subject == "mpc" || scenario.subject.ends_with("cmpc"))
    run.count("gates", scenario.circuit.gates.size());
  if (scenario.subject == "mpc" || scenario.subject == "gadget")
    run.count("seating", name_of(scenario.seating, seating_names));
  if (scenario.has_schedule()) run.count("schedule", name_of(scenario.schedule, schedule_names));
}

Scenario trial_of(const Property& property, std::uint64_t seed, std::size_t k) {
  return scenario_at(property.families[k % property.families.size()], seed, k);
}

TestRun run_trials(const Property& property, const Budget& budget, std::uint64_t seed,
                   Cluster* cluster, const std::function<void(std::size_t)>& progress) {
  const auto start = std::chrono::steady_clock::now();
  const auto spent = [&] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  const auto late = [&](double seconds) { return budget.seconds && seconds >= *budget.seconds; };
  const std::size_t last = budget.trials.value_or(std::numeric_limits<std::size_t>::max());
  const std::size_t jobs = 8 * (cluster == nullptr ? thread_count() : cluster->size());
  TestRun all;
  double before = 0;
  for (std::size_t next = 0, each = 1; next < last && !all.failed && !late(before);) {
    std::atomic<std::size_t> first_failure = last;
    const auto job = [&](std::size_t j) {
      TestRun run;
      for (std::size_t k = next + j * each; k < next + (j + 1) * each && k < first_failure; ++k) {
        if (k > 0 && late(spent())) break;
        Scenario scenario = trial_of(property, seed, k);
        const Judgement judgement = judged(property.judge, scenario);
        count_trial(run, scenario, judgement);
        if (!judgement.fails()) continue;
        run.failed = k;
        first_failure = std::min(first_failure.load(), k);
        break;
      }
      return run;
    };
    for (const TestRun& run : run_campaign<TestRun>(jobs, job, cluster)) all.add(run);
    next += jobs * each;
    // All ranks go by the first one's clock. A batch grows until it takes about half a second.
    const double now = gather(cluster, spent()).front();
    if (now - before < 0.25) each *= 2;
    before = now;
    if (progress) progress(all.trials);
  }
  return all;
}

}  // namespace qmpc
