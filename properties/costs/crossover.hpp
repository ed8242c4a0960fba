#pragma once

#include "properties/costs/sweep.hpp"

namespace qmpc {

// What one could run in place of quorums.
enum class Baseline : std::uint8_t {
  best,  // For each n and measure, the least of those that cannot fail.
  flat_bgw,
  flat_linear,
  everybody,          // The linear CMPC among all n, with f = t and not n/3.
  committee,          // The same among 3t + 1, by the mean over all n parties.
  committee_busiest,  // And by its busiest member, also against a mean.
  random_committee,   // With its election.
  best_overall,
};
inline constexpr std::array<std::string_view, 8> baseline_names{
    "best",      "flat-bgw",          "flat-linear",      "everybody",
    "committee", "committee-busiest", "random-committee", "best-overall"};

// By Baseline, each with maxima. Of the point it takes the circuit, n, t and the failure bound.
using BaselineCosts = std::array<StageCost, baseline_names.size()>;
[[nodiscard]] BaselineCosts baseline_costs(const SweepPoint& point, Conduct conduct);
// Of the point's own design in quorums of the planned size, with Build-Quorums.
[[nodiscard]] StageCost planned_cost(SweepPoint point, Conduct conduct,
                                     SweepPoint::Sample* latest = nullptr);

// The conduct of the quorums, and that of the baseline. Build-Quorums has no bound for the worst.
struct Contest {
  std::string_view prefix;
  Conduct ours;
  Conduct theirs;
  bool busiest = false;  // Of the busiest parties, and not of the means.
};
inline constexpr std::array<Contest, 4> contests{
    {{"", Conduct::honest, Conduct::honest},
     {"attack_", Conduct::worst, Conduct::worst},
     {"handicap_", Conduct::worst, Conduct::honest},
     {"busiest_", Conduct::honest, Conduct::honest, true}}};

// By baseline, contest and measure: the least n from which the cost in quorums, with Build-Quorums,
// stays below the baseline, with that share of the parties corrupt and quorums of the planned size.
// It tries every n up to 1024, and then steps of 1% up to 2^30. 0 means that it is not below at the
// end.
using Crossover = std::array<std::array<std::array<std::size_t, measures.size()>, contests.size()>,
                             baseline_names.size()>;
[[nodiscard]] std::vector<Crossover> find_crossovers(SweepPoint point, double corrupt_share,
                                                     const std::vector<Design>& designs);

}  // namespace qmpc
