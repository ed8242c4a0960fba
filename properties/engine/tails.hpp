#pragma once

#include <cstddef>
#include <string>

#include "runs/trial_counts.hpp"

// Exact tails, from Boost.Math.
namespace qmpc {

struct Interval {
  double low = 0;
  double high = 1;
  [[nodiscard]] bool meets(const Interval& other) const {
    return low <= other.high && other.low <= high;
  }
  [[nodiscard]] std::string text() const;
};

// Clopper and Pearson's limits for a rate; each is wrong with at most this chance.
[[nodiscard]] Interval confidence_limits(std::size_t failures, std::size_t trials,
                                         double error = 1e-6);

[[nodiscard]] double poisson_at_most(double mean, std::size_t x);
[[nodiscard]] double poisson_at_least(double mean, std::size_t x);
[[nodiscard]] double binomial_above(std::size_t trials, double chance, std::size_t x);

// The chance that some bin gets fewer than `least` balls, or more than `most`. Loads are negatively
// associated, so that chance lies between what independent bins would give and the union bound.
[[nodiscard]] Interval some_bin_below(std::size_t balls, std::size_t bins, std::size_t least);
[[nodiscard]] Interval some_bin_above(std::size_t balls, std::size_t bins, std::size_t most);

[[nodiscard]] double real(auto number) { return static_cast<double>(number); }
[[nodiscard]] inline double ratio(std::size_t part, std::size_t whole) {
  return real(part) / real(whole);
}

}  // namespace qmpc
