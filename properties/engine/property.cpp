#include "properties/engine/property.hpp"

#include "properties/engine/flaws.hpp"
#include "properties/engine/proofs.hpp"
#include "properties/engine/shrinking.hpp"
#include "properties/engine/view_check.hpp"
#include "runs/formats/scenario_file.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

// In the order of ViewTest::Method.
constexpr std::array judges_of_views{Judge::exact_views, Judge::exhaustive_views,
                                     Judge::sampled_views, Judge::relations};

void fit_quorums(Family& family, Judge judge, const Wishes& wishes) {
  if (wishes.parties) {
    validate_parties(*wishes.parties, 0);
    family.max_q = std::min(family.max_q, *wishes.parties);
    (family.parties > 0 ? family.parties : family.exact_parties) = *wishes.parties;
  }
  const bool everybody = family.seatings == std::vector{Seating::flat};
  const std::optional<std::size_t> q =
      everybody && !wishes.quorum_size ? wishes.parties : wishes.quorum_size;
  if (q) {
    validate_quorum_size(wishes.parties.value_or(max_parties), *q);
    if (judge == Judge::exhaustive_views && *q > family.max_q)
      throw InputError(
          fmt::format("it tries every tape, and above q = {} they are too many", family.max_q));
    family.min_q = family.max_q = *q;
  }
  if (family.min_q > family.max_q)
    throw InputError(fmt::format("its quorums need {} parties or more", family.min_q));
  if (wishes.parties && family.min_q < *wishes.parties && !everybody)
    std::erase(family.seatings, Seating::flat);
}

void fit(Family& family, Judge judge, const Wishes& wishes) {
  fit_quorums(family, judge, wishes);
  if (wishes.gates) {
    if (family.subject != "mpc" && !family.subject.ends_with("cmpc"))
      throw InputError(fmt::format("its protocol, {}, takes no circuit", family.subject));
    if (*wishes.gates == 0 || *wishes.gates > 100000)
      throw InputError("its circuits have from 1 to 100000 gates");
    family.min_gates = family.max_gates = *wishes.gates;
  }
  family.extra_corrupt_seats = wishes.control == one_seat_more ? 1 : 0;
  if (wishes.control != one_seat_more) family.control = wishes.control;
  if (judge == Judge::exact_views || judge == Judge::relations)
    family.branches = family.small_fields = false;

  const Scenario sample = scenario_at(family, 0, 0);
  if (wishes.quorum_size && sample.committee().f == 0)
    throw InputError(fmt::format("an asynchronous quorum of {} tolerates no corrupt seat there",
                                 *wishes.quorum_size));
  if (judge == Judge::sampled_views && sample.smallest_prime() > largest_sampled_prime)
    throw InputError(fmt::format("it samples in a field of at most {}, and this size needs {}",
                                 largest_sampled_prime, sample.smallest_prime()));
}

Judgement of_the_run(Judge judge, const Scenario& scenario) {
  Judgement found;
  Checked run;
  flaws::with_control(scenario, {}, [&](const World::Probes& probes) {
    if (judge != Judge::model) {
      run = check(scenario, probes);
    } else if (const auto difference = Proofs::find()->replay(scenario, probes, &run)) {
      found = {Judgement::Outcome::fails, "it differs from the model at " + *difference};
    }
  });
  if (judge == Judge::outputs && !run.faults.empty())
    found = {Judgement::Outcome::fails,
             run.faults.front() + (run.witness.empty() ? "" : "; " + run.witness)};
  found.deviations = run.report.deviations;
  found.blames = run.report.blames;
  return found;
}

}  // namespace

Property fitted(Property property, const Wishes& wishes) {
  if (property.judge == Judge::model && Proofs::find() == nullptr)
    throw InputError("it needs the replayer, which `./check proofs` builds");
  if (!wishes.control.empty() && std::ranges::count(property.controls, wishes.control) == 0)
    throw InputError(fmt::format("it has no control {}, but {}", excerpt(wishes.control),
                                 fmt::join(property.controls, ", ")));
  const Network own = property.families.front().network;
  std::erase_if(property.families,
                [&](const Family& f) { return f.network != wishes.network.value_or(f.network); });
  if (property.families.empty())
    throw InputError(fmt::format("it is of the {}hronous protocol", name_of(own, network_names)));
  std::vector<Family> able;
  std::string refusal;
  for (Family& family : property.families) {
    try {
      fit(family, property.judge, wishes);
      able.push_back(std::move(family));
    } catch (const InputError& error) {
      if (refusal.empty()) refusal = error.what();
    }
  }
  if (able.empty()) throw InputError(refusal);
  property.families = std::move(able);
  return property;
}

Judgement judged(Judge judge, Scenario& scenario, bool hurried) {
  try {
    if (judge == Judge::outputs || judge == Judge::model) return of_the_run(judge, scenario);
    const Effort effort{.seed = scenario.conditions.seed, .hurried = hurried};
    const auto method = static_cast<ViewTest::Method>(std::ranges::find(judges_of_views, judge) -
                                                      judges_of_views.begin());
    const Comparison views = ViewCheck(method, effort).one_trial(scenario);
    Judgement found = of_the_run(judge, scenario);
    if (views.same()) return found;
    found.outcome = views.different() ? Judgement::Outcome::fails : Judgement::Outcome::undecided;
    found.why = (views.different() ? "the views differ: " : "") + views.detail;
    return found;
  } catch (const std::logic_error& error) {
    return {Judgement::Outcome::fails, error.what()};
  }
}

Judge judge_of(const Scenario& scenario) {
  return scenario.views ? judges_of_views.at(static_cast<std::size_t>(scenario.views->method))
                        : Judge::outputs;
}

Scenario smallest_failure(Judge judge, const Scenario& failure) {
  Scenario small = shrunk(failure, [&](Scenario s) { return judged(judge, s, true).fails(); });
  return judged(judge, small).fails() ? small : failure;
}

std::string failure_text(const Scenario& scenario) {
  std::string text;
  flaws::with_control(scenario, {},
                      [&](const World::Probes& probes) { text = record(scenario, probes); });
  return text;
}

}  // namespace qmpc
