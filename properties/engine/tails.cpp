#include "properties/engine/tails.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <fmt/format.h>

namespace qmpc {
namespace {

Interval for_some_bin(double each, std::size_t bins) {
  return {-std::expm1(real(bins) * std::log1p(-each)), std::min(1.0, real(bins) * each)};
}

// The chance at which the rising function `tail` reaches `target`.
template <class Tail>
double solve_rising(Tail tail, double target) {
  Interval range;
  for (int i = 0; i < 60; ++i) {
    const double middle = (range.low + range.high) / 2;
    (tail(middle) < target ? range.low : range.high) = middle;
  }
  return range.high;
}

}  // namespace

std::string Interval::text() const { return fmt::format("[{:.2g}, {:.2g}]", low, high); }

double binomial_above(std::size_t trials, double chance, std::size_t x) {
  return x >= trials ? 0 : boost::math::ibeta(real(x + 1), real(trials - x), chance);
}

Interval confidence_limits(std::size_t failures, std::size_t trials, double error) {
  const auto at_least = [&](std::size_t x) {
    return [=](double chance) { return binomial_above(trials, chance, x - 1); };
  };
  return {failures == 0 ? 0 : solve_rising(at_least(failures), error),
          failures == trials ? 1 : 1 - solve_rising(at_least(trials - failures), error)};
}

double poisson_at_most(double mean, std::size_t x) {
  return boost::math::gamma_q(real(x + 1), mean);
}

double poisson_at_least(double mean, std::size_t x) {
  return x == 0 ? 1 : boost::math::gamma_p(real(x), mean);
}

Interval some_bin_below(std::size_t balls, std::size_t bins, std::size_t least) {
  return for_some_bin(least > balls ? 1 : binomial_above(balls, 1 - 1 / real(bins), balls - least),
                      bins);
}

Interval some_bin_above(std::size_t balls, std::size_t bins, std::size_t most) {
  return for_some_bin(binomial_above(balls, 1 / real(bins), most), bins);
}

}  // namespace qmpc
