#pragma once

#include <fmt/format.h>

#include "properties/audit/finding.hpp"
#include "properties/search/examples.hpp"
#include "properties/trials/subjects.hpp"
#include "properties/views/compare.hpp"
#include "properties/views/worlds.hpp"

namespace qmpc {

using Names = std::vector<std::string_view>;

inline Names every_adversary(Network network = Network::sync) {
  Names names;
  for (const NamedAttack& attack : named_attacks()) {
    if (attack.attacks_mpc(network)) names.push_back(attack.name);
  }
  return names;
}

// Builds up a finding from comparisons of one strength.
class ViewCheck {
 public:
  ViewCheck(Evidence evidence, const Effort& effort) : effort_(effort), finding_{evidence} {}

  // The example against each adversary, with P_1 (who deals) honest and then corrupt.
  ViewCheck& against(Example example, const Names& adversaries,
                     const std::vector<std::string>& subjects = {}) {
    const bool both = effort_.deep || adversaries.size() > 2;
    for (int pass = 0; pass < (both ? 2 : 1); ++pass, example.corrupt.front() = 1) {
      for (const std::string_view name : adversaries) {
        example.attack = attack_named(name);
        const Worlds worlds(scenario_of(example), subjects);
        const Comparison comparison = compare(example.prime, worlds.real(), worlds.ideal());
        if (!comparison.same() && finding_.passed) finding_.counterexample = worlds.scenario();
        record(comparison, fmt::format("q = {}, adversary {}", example.q, name));
        if (worlds.deviations().any()) ++attacked_;
        finding_.idealised.merge(Idealised(worlds.scenario().conditions.idealised));
      }
    }
    sizes_.insert(example.q);
    return *this;
  }

  // Also at q = 5 and q = 7, where f is 2, if the effort allows.
  ViewCheck& at_each_size(Example example) {
    against(example, every_adversary());
    for (const std::size_t q : {5U, 7U}) {
      example.n = example.q = q;
      if (q == 7) example.corrupt.push_back(6);
      against(example, effort_.deep ? every_adversary() : Names{"random"});
    }
    return *this;
  }

  ViewCheck& same(std::uint64_t prime, const Sampler& real, const Sampler& ideal) {
    record(compare(prime, real, ideal), "the unbroken protocol");
    return *this;
  }

  ViewCheck& rejects(const std::string& name, std::uint64_t prime, const Sampler& real,
                     const Sampler& ideal) {
    const Comparison comparison = compare(prime, real, ideal);
    finding_.controls.push_back({name, comparison.different(), comparison.detail});
    return *this;
  }

  // A control counts only if its outputs are right, so that nothing but the views gives it away.
  ViewCheck& rejects(const std::string& name, const Worlds& worlds, const Flaw& flaw = {}) {
    const Field field(worlds.scenario().conditions.prime);
    rejects(name, field.prime(), worlds.real(flaw), worlds.ideal());
    SeededTape tape(field, Stream(effort_.seed, "control"));
    with_flaw(flaw, tape, [&](const World::Probes& probes) {
      if (!check(worlds.scenario(), probes).faults.empty())
        finding_.controls.back() = {name, false, "its outputs are wrong"};
    });
    return *this;
  }
  ViewCheck& rejects(const std::string& name, const Example& example, const Flaw& flaw) {
    return rejects(name, Worlds(scenario_of(example)), flaw);
  }

  ViewCheck& rejects_one_seat_more(Example example) {
    example.corrupt = {3, 4};
    Scenario scenario = scenario_of(example);
    ++scenario.corrupt_seats;
    return rejects("f + 1 corrupt seats", Worlds(scenario));
  }

  [[nodiscard]] Scenario scenario_of(Example example) const {
    example.seed = effort_.seed;
    return example.scenario();
  }

  Finding done() {
    finding_.require(sizes_.empty() || attacked_ > 0, "no adversary ever deviated");
    finding_.conclude(
        sizes_.empty()
            ? first_detail_
            : fmt::format("{} comparisons at q = {}, {} with deviations; the first: {}",
                          comparisons_, fmt::join(sizes_, ", "), attacked_, first_detail_));
    return finding_;
  }

 private:
  [[nodiscard]] Comparison compare(std::uint64_t prime, const Sampler& real,
                                   const Sampler& ideal) const {
    const Field field(prime);
    if (finding_.evidence == Evidence::exhaustive) return compare_exhaustively(field, real, ideal);
    if (finding_.evidence == Evidence::exact)
      return compare_exactly(field, real, ideal, effort_.seed);
    return compare_by_sampling(field, real, ideal, effort_.seed,
                               {.testing = effort_.deep ? 10000U : 2000U});
  }

  void record(const Comparison& comparison, const std::string& where) {
    if (comparisons_++ == 0) first_detail_ = comparison.detail;
    finding_.trials += comparison.runs;
    finding_.require(comparison.same(), where + ": " + comparison.detail);
  }

  Effort effort_;
  Finding finding_;
  std::size_t comparisons_ = 0;
  std::size_t attacked_ = 0;
  std::set<std::size_t> sizes_;
  std::string first_detail_;
};

// The names of the controls.
inline constexpr const char* low_degree = "sharing degree one too low";
inline constexpr const char* zero_mask = "a zero mask";
inline constexpr const char* reused_mask = "one mask for two gates";
inline constexpr const char* never_zero = "coefficients that are never zero";
inline constexpr const char* stale = "a product shared without fresh randomness";
inline constexpr const char* unrefreshed = "a product opened without fresh randomness";
inline constexpr const char* dummies = "the paper's dummy-input simulator";

}  // namespace qmpc
