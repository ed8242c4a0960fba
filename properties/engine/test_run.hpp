#pragma once

#include "properties/engine/property.hpp"
#include "runs/trial_counts.hpp"

// Many trials of one property, on all cores or ranks.
namespace qmpc {

// Whichever is reached first ends the run.
struct Budget {
  std::optional<std::size_t> trials{};
  std::optional<double> seconds{};
};

void count_trial(TestRun& run, const Scenario& scenario, const Judgement& judgement);

// Trial k depends on the seed and on k alone, so a number of trials gives the same on any machine.
[[nodiscard]] Scenario trial_of(const Property& property, std::uint64_t seed, std::size_t k);
// All ranks call this together.
[[nodiscard]] TestRun run_trials(const Property& property, const Budget& budget, std::uint64_t seed,
                                 Cluster* cluster = nullptr,
                                 const std::function<void(std::size_t trials)>& progress = {});

}  // namespace qmpc
