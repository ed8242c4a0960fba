#include "properties/engine/view_check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "adversaries/rule.hpp"

namespace qmpc {

ViewCheck& ViewCheck::against(Example example, const Names& adversaries,
                              const std::vector<std::string>& subjects) {
  const bool both = effort_.deep || adversaries.size() > 2;
  for (int pass = 0; pass < (both ? 2 : 1); ++pass, example.corrupt.front() = 1) {
    for (const std::string_view name : adversaries) {
      if (effort_.hurried && !finding_.passed) return *this;
      example.attack = attack_named(name);
      if (finding_.evidence == Evidence::exact && branches_on_values(example.attack)) continue;
      against(scenario_of(example), fmt::format("adversary {}", name), subjects);
    }
  }
  return *this;
}

ViewCheck& ViewCheck::against(const Scenario& scenario, const std::string& name,
                              const std::vector<std::string>& subjects) {
  const Worlds worlds(scenario, subjects);
  const Comparison comparison = compare(scenario.conditions.prime, worlds.real(), worlds.ideal());
  if (!comparison.same() && finding_.passed) finding_.counterexample = scenario;
  record(comparison, fmt::format("q = {}, {}", scenario.quorum_size, name));
  if (worlds.deviations().any()) ++attacked_;
  finding_.idealised.merge(Idealised(scenario.conditions.idealised));
  sizes_.insert(scenario.quorum_size);
  return *this;
}

ViewCheck& ViewCheck::against(Family family, std::size_t trials) {
  const bool exact = finding_.evidence == Evidence::exact;
  family.branches = family.small_fields = !exact;
  std::size_t undecided = 0;
  const auto holds = [&](Scenario scenario) {
    scenario.conditions.monitored = false;
    // The other two methods need the smallest field.
    while (!exact && (scenario.conditions.prime > 31 || !is_prime(scenario.conditions.prime)))
      scenario.conditions.prime =
          scenario.conditions.prime > 31 ? scenario.quorum_size + 1 : scenario.conditions.prime + 1;
    const Field field(scenario.conditions.prime);
    scenario.inputs = random_inputs(scenario.circuit, field, scenario.conditions.seed);
    const Worlds worlds(scenario);
    const Comparison comparison = compare(field.prime(), worlds.real(), worlds.ideal());
    if (comparison.different()) finding_.counterexample = scenario;
    if (comparison.same() || comparison.different()) record(comparison, "a generated attack");
    undecided += comparison.same() ? 0U : 1U;
    attacked_ += worlds.deviations().any() ? 1U : 0U;
    sizes_.insert(scenario.quorum_size);
    return !comparison.different();
  };
  const Search found =
      search(family, effort_.trials(trials), effort_.seed, holds, !effort_.hurried);
  finding_.require(2 * undecided <= found.trials, "most generated attacks were left undecided");
  finding_.idealised.insert(Ideal::quorums);
  return *this;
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
  const Comparison comparison = compare(prime, real, ideal, true);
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

ViewCheck& ViewCheck::rejects_another_input(const char* name, const Example& example) {
  Scenario other = scenario_of(example);
  other.inputs[0][0] = Field().add(other.inputs[0][0], Element{1});
  return rejects(name, default_prime, Worlds(other).real(), Worlds(scenario_of(example)).ideal());
}

ViewCheck& ViewCheck::rejects_one_seat_more(Example example) {
  example.corrupt = {3, 4};
  Scenario scenario = scenario_of(example);
  ++scenario.corrupt_seats;
  return rejects(Worlds(scenario), {"f + 1 corrupt seats"});
}

Scenario ViewCheck::scenario_of(Example example) const {
  example.seed = effort_.seed;
  return example.scenario();
}

Finding ViewCheck::done() {
  finding_.require(sizes_.empty() || attacked_ > 0, "no adversary ever deviated");
  finding_.conclude(sizes_.empty()
                        ? first_detail_
                        : fmt::format("{} comparisons at q = {}, {} with deviations; the first: {}",
                                      comparisons_, fmt::join(sizes_, ", "), attacked_,
                                      first_detail_));
  return finding_;
}

Comparison ViewCheck::compare(std::uint64_t prime, const Sampler& real, const Sampler& ideal,
                              bool control) const {
  const Field field(prime);
  if (finding_.evidence == Evidence::exhaustive) return compare_exhaustively(field, real, ideal);
  if (finding_.evidence == Evidence::exact)
    return compare_exactly(field, real, ideal, effort_.seed);
  // A control is a gross leak, which the small sample shows as well.
  return compare_by_sampling(field, real, ideal, effort_.seed,
                             {.testing = effort_.deep && !control ? 10000U : 800U});
}

void ViewCheck::record(const Comparison& comparison, const std::string& where) {
  if (comparisons_++ == 0) first_detail_ = comparison.detail;
  finding_.trials += comparison.runs;
  finding_.require(comparison.same(), where + ": " + comparison.detail);
}

}  // namespace qmpc
