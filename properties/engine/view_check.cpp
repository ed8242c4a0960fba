#include "properties/engine/view_check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "adversaries/rule.hpp"
#include "properties/engine/flaws.hpp"
#include "runs/words.hpp"

namespace qmpc {

namespace {

// The probes of the exact method notice a branch of 1% in a check's first comparison, and one of
// 10% in the others.
constexpr std::size_t first_probes = 460;
constexpr std::size_t later_probes = 44;
// Equal worlds pass so many confirmations of a difference with a chance below 10^-12.
constexpr std::size_t confirmations = 20;

void shrink_field(Scenario& scenario) {
  scenario.conditions.prime = scenario.smallest_prime();
  for (Values& input : scenario.inputs) {
    for (Element& wire : input) wire.residue %= scenario.conditions.prime;
  }
}

}  // namespace

ViewCheck::ViewCheck(Evidence evidence, const Effort& effort)
    : effort_(effort),
      method_(named<ViewTest::Method>(name_of(evidence, evidence_names), ViewTest::method_names,
                                      "method")),
      finding_{evidence} {}

ViewCheck::ViewCheck(ViewTest::Method method, const Effort& effort)
    : effort_(effort), method_(method), finding_{Evidence::sampled} {}

ViewCheck& ViewCheck::against(Example example, const Names& adversaries,
                              const std::vector<std::string>& subjects) {
  const bool both = effort_.deep || adversaries.size() > 2;
  for (int pass = 0; pass < (both ? 2 : 1); ++pass, example.corrupt.front() = 1) {
    for (const std::string_view name : adversaries) {
      if (effort_.hurried && !finding_.passed) return *this;
      example.attack = attack_named(name);
      if (method_ == ViewTest::Method::exact && branches_on_values(example.attack)) continue;
      against(scenario_of(example), fmt::format("adversary {}", name), subjects);
    }
  }
  return *this;
}

ViewCheck& ViewCheck::against(const Scenario& scenario, const std::string& name,
                              const std::vector<std::string>& subjects) {
  Scenario decided = scenario;
  const Comparison comparison = decide(decided, subjects);
  record(comparison, decided, name);
  return *this;
}

ViewCheck& ViewCheck::against(Family family, std::size_t trials) {
  if (effort_.hurried && !finding_.passed) return *this;
  family.branches = family.small_fields = !needs_large_field();
  // Shrinking goes on from a failure, so the last one is the smallest.
  std::optional<std::pair<Comparison, Scenario>> failure;
  const auto holds = [&](Scenario scenario) {
    const Comparison comparison = decide_generated(scenario);
    if (comparison.different()) {
      failure = {comparison, scenario};
    } else if (method_ == ViewTest::Method::relations && comparison.branched) {
      // Such scenarios are too large for the methods that can follow a branch.
      ++branched_;
    } else if (!failure) {
      record(comparison, scenario, "a generated attack");
    }
    return !comparison.different();
  };
  static_cast<void>(search(family, effort_.trials(trials), effort_.seed_of(finding_.trials), holds,
                           !effort_.hurried));
  if (failure) record(failure->first, failure->second, "a generated attack");
  return *this;
}

Comparison ViewCheck::decide_generated(Scenario& scenario) {
  scenario.conditions.monitored = false;
  if (!needs_large_field()) shrink_field(scenario);
  return decide(scenario,
                scenario.views ? std::vector(scenario.views->subjects) : std::vector<std::string>(),
                true);
}

Comparison ViewCheck::one_trial(Scenario& scenario) {
  ++comparisons_[ViewTest::Method::exact];
  return decide_generated(scenario);
}

ViewCheck& ViewCheck::at_each_size(Example example) {
  against(example, every_adversary());
  for (const std::size_t q : {5U, 8U}) {
    example.n = example.q = q;
    if (q == 8) example.corrupt.push_back(6);
    against(example, effort_.deep ? every_adversary() : Names{"random"});
  }
  return *this;
}

ViewCheck& ViewCheck::rejects(const std::string& name, std::uint64_t prime, const Sampler& real,
                              const Sampler& ideal) {
  if (effort_.hurried) return *this;
  ViewTest test = test_by(method_, true);
  Comparison comparison = compare_as(test, prime, real, ideal);
  // A gap that the sample notices only most of the time is certain to show in a larger one.
  if (method_ == ViewTest::Method::sampled && !comparison.different()) {
    test.runs *= 10;
    comparison = compare_as(test, prime, real, ideal);
  }
  finding_.controls.push_back({name, comparison.different(), comparison.detail});
  return *this;
}

ViewCheck& ViewCheck::rejects(const Worlds& worlds, const Flaw& flaw) {
  if (effort_.hurried) return *this;
  const Field field(worlds.scenario().conditions.prime);
  rejects(flaw.name, field.prime(), worlds.real(flaw), worlds.ideal());
  SeededTape tape(field, Stream(effort_.seed, "control"));
  with_flaw(flaw, tape, [&](const World::Probes& probes) {
    if (!check(worlds.scenario(), probes).faults.empty())
      finding_.controls.back() = {flaw.name, false, "its outputs are wrong"};
  });
  return *this;
}

ViewCheck& ViewCheck::at_some_seed(Example example,
                                   const std::function<void(Scenario)>& add_control) {
  if (effort_.hurried) return *this;
  const std::size_t before = finding_.controls.size();
  static_cast<void>(effort_.in_some_run(20, [&](std::uint64_t seed) {
    example.seed = seed;
    finding_.controls.resize(before);
    add_control(example.scenario());
    return finding_.controls.back().caught;
  }));
  return *this;
}

ViewCheck& ViewCheck::rejects(const Example& example, const Flaw& flaw) {
  return at_some_seed(example, [&](const Scenario& s) { rejects(Worlds(s), flaw); });
}

ViewCheck& ViewCheck::rejects_another_input(const char* name, const Example& example) {
  return at_some_seed(example, [&](const Scenario& s) {
    Scenario other = s;
    other.inputs[0][0] = Field().add(other.inputs[0][0], Element{1});
    rejects(name, default_prime, Worlds(other).real(), Worlds(s).ideal());
  });
}

ViewCheck& ViewCheck::rejects(Family family, const char* flaw) {
  if (effort_.hurried) return *this;
  family.control = flaw;
  family.branches = family.small_fields = !needs_large_field();
  Comparison last;
  const auto same = [&](const Scenario& s) {
    const Worlds worlds(s);
    last = compare_as(test_by(method_, true), s.conditions.prime, worlds.real(flaws::named(flaw)),
                      worlds.ideal());
    return !last.different();
  };
  const bool caught = search(family, 100, effort_.seed, same, false).counterexample.has_value();
  finding_.controls.push_back({flaws::named(flaw).name, caught, last.detail});
  return *this;
}

ViewCheck& ViewCheck::rejects_simulator(const Example& example,
                                        Worlds (*with_simulator)(const Scenario&)) {
  return at_some_seed(example, [&](const Scenario& s) {
    rejects(with_simulator(s), {"the paper's dummy-input simulator"});
  });
}

ViewCheck& ViewCheck::rejects_one_seat_more(Example example) {
  example.corrupt = {3, 4};
  return at_some_seed(example, [&](Scenario s) {
    ++s.corrupt_seats;
    rejects(Worlds(s), {"f + 1 corrupt seats"});
  });
}

Scenario ViewCheck::scenario_of(Example example) const {
  example.seed = effort_.seed;
  return example.scenario();
}

Finding ViewCheck::done() {
  finding_.require(attacked_ > 0, "no adversary ever deviated", Failure::undecided);
  finding_.require(branched_ <= 2 + attacked_ / 4, "too many worlds branch on their draws",
                   Failure::undecided);
  if (comparisons_.contains(ViewTest::Method::sampled)) finding_.evidence = Evidence::sampled;
  finding_.scope = "views of scenarios: " + reach_.text();
  finding_.conclude(
      fmt::format("{}; {} with deviations. {}", finding_.scope, attacked_, methods_used()));
  return finding_;
}

std::string ViewCheck::methods_used() const {
  std::vector<std::string> sentences;
  for (const auto& [method, count] : comparisons_) {
    sentences.push_back(fmt::format("{} by the {} method, the first: {}", count,
                                    name_of(method, ViewTest::method_names),
                                    first_detail_.at(method)));
    if (method == ViewTest::Method::exact && count > 1)
      sentences.back() += fmt::format("; in the others, one with chance {:.2g}%",
                                      100 * rarest_branch_noticed(effort_.trials(later_probes)));
  }
  if (branched_ > 0)
    sentences.push_back(
        fmt::format("{} more branch on their draws, and were not compared", branched_));
  return fmt::to_string(fmt::join(sentences, ". "));
}

// A control is a gross leak, which the smallest effort shows as well.
ViewTest ViewCheck::test_by(ViewTest::Method method, bool control) const {
  if (method == ViewTest::Method::relations)
    return {method, effort_.seed, control || effort_.hurried ? 3 : confirmations};
  if (method != ViewTest::Method::exact)
    return {method, effort_.seed, effort_.deep && !control ? 10000U : 800U};
  const std::size_t probes = comparisons_.contains(method) ? later_probes : first_probes;
  return {method, effort_.seed, control ? 2 : effort_.trials(probes)};
}

Comparison ViewCheck::decide(Scenario& scenario, const std::vector<std::string>& subjects,
                             bool generated) {
  bool attacked = false;
  const auto compare = [&](ViewTest test) {
    test.subjects = subjects;
    scenario.views = test;
    const Worlds worlds(scenario, subjects);
    const Comparison result =
        compare_as(test, scenario.conditions.prime, worlds.real(flaws::named(scenario.control)),
                   worlds.ideal());
    attacked = worlds.deviations().any();
    finding_.trials += result.runs;
    return result;
  };
  Comparison result = compare(test_by(method_, false));
  // A rare branch that both worlds share could have misled the few probes.
  if (result.different() && method_ == ViewTest::Method::exact && !effort_.hurried)
    result = compare({method_, effort_.seed, thorough_probes});
  // Code that branches on its draws may hide a rare leak from a sample, so that stays undecided.
  // But now and then a generated attack makes the branch itself, out of values that it has seen.
  if (result.outcome == Comparison::Outcome::inconclusive &&
      method_ != ViewTest::Method::relations && (generated || !result.branched) &&
      scenario.smallest_prime() <= largest_sampled_prime) {
    shrink_field(scenario);
    result = compare(test_by(ViewTest::Method::sampled, false));
  }
  if (attacked) ++attacked_;
  return result;
}

void ViewCheck::record(const Comparison& comparison, const Scenario& scenario,
                       const std::string& name) {
  reach_.add(scenario);
  finding_.idealised.merge(Idealised(scenario.conditions.idealised));
  ++comparisons_[scenario.views.value().method];
  first_detail_.emplace(scenario.views->method, comparison.detail);
  if (comparison.same()) return;
  finding_.fail(comparison.different() ? Failure::counterexample : Failure::undecided,
                fmt::format("q = {}, {}: {}", scenario.quorum_size, name, comparison.detail),
                scenario);
}

Check relations_of(const char* id, const Families& families,
                   const std::vector<const char*>& flaws) {
  Property property{Judge::relations, {}, {flaws.begin(), flaws.end()}};
  for (const auto& [family, trials] : families) property.families.push_back(family);
  const auto run = [families, flaws](const Effort& effort) {
    ViewCheck check(ViewTest::Method::relations, effort);
    for (const auto& [family, trials] : families) check.against(family, trials);
    for (const char* flaw : flaws) check.rejects(families.front().first, flaw);
    return check.done();
  };
  return testable({id, run}, std::move(property));
}

}  // namespace qmpc
