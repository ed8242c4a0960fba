#include "impl/paper/quorums/sizing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <boost/multiprecision/cpp_bin_float.hpp>

namespace qmpc {
namespace {

using Precise = boost::multiprecision::cpp_bin_float_50;

template <class Real>
Real log_factorial(std::size_t n);

template <>
long double log_factorial(std::size_t n) {
  int sign = 0;
  return lgammal_r(static_cast<long double>(n + 1), &sign);
}

// Stirling's series, which from 256 on is within 10^-29.
template <>
Precise log_factorial(std::size_t n) {
  Precise further = 1;
  for (; n < 256; ++n) further *= n + 1;
  const Precise x = n;
  Precise sum = x * log(x) - x + log(2 * boost::math::constants::pi<Precise>() * x) / 2;
  Precise power = x;
  for (const int divisor : {12, -360, 1260, -1680, 1188}) {
    sum += 1 / (divisor * power);
    power *= x * x;
  }
  return sum - log(further);
}

template <class Real>
Real log_choose(std::size_t n, std::size_t k) {
  return log_factorial<Real>(n) - log_factorial<Real>(k) - log_factorial<Real>(n - k);
}

// The chance of at least `first` marked among q of n, for a `first` above the mean. It adds up the
// tail's own terms, which only fall, so that a tiny tail keeps its relative accuracy.
template <class Real>
Real upper_tail(std::size_t n, std::size_t marked, std::size_t q, std::size_t first) {
  if (first > std::min(q, marked)) return 0;
  using std::exp;
  Real term = exp(log_choose<Real>(marked, first) + log_choose<Real>(n - marked, q - first) -
                  log_choose<Real>(n, q));
  Real tail = 0;
  for (std::size_t k = first; term * Real(1e25) > tail; ++k) {
    tail += term;
    term *= Real(marked - k) * Real(q - k) / (Real(k + 1) * Real(n - marked - (q - k) + 1));
  }
  return tail;
}

std::size_t fewest_bad(const Population& population, std::size_t q) {
  return (q * population.numerator - 1) / population.bad_fraction + 1;
}

template <class Real>
Real chance_of_bad(const Population& population, std::size_t q) {
  const std::size_t n = population.n;
  const std::size_t t = population.t;
  const std::size_t first = fewest_bad(population, q);
  if (__uint128_t{first} * n > __uint128_t{q} * t) return upper_tail<Real>(n, t, q, first);
  return 1 - upper_tail<Real>(n, n - t, q, q - first + 1);
}

// The quick chance is good to 6 digits, so only a close call needs the precise one.
bool is_enough(const Population& population, std::size_t q, double failure) {
  if (failure == 0) return fewest_bad(population, q) > population.t;
  const long double share =
      bad_quorum_chance(population, q) * static_cast<long double>(population.quorums) / failure;
  return std::abs(share - 1) > 1e-4L ? share < 1 : failure_bound(population, q) <= failure;
}

}  // namespace

long double bad_quorum_chance(const Population& population, std::size_t q) {
  return chance_of_bad<long double>(population, q);
}

double failure_bound(const Population& population, std::size_t q) {
  if (fewest_bad(population, q) > population.t) return 0;
  const Precise bound = chance_of_bad<Precise>(population, q) * population.quorums;
  return std::clamp(bound.convert_to<double>(), std::numeric_limits<double>::denorm_min(), 1.0);
}

// Among sizes with the same f the chance only grows, so only the first of each can win. Over those
// sizes, for each f modulo the numerator, it rises at most once and then falls, which allows
// bisection.
std::optional<std::size_t> smallest_quorum_size(const Population& population, double failure) {
  std::optional<std::size_t> smallest;
  for (std::size_t rest = 0; rest < population.numerator && population.n >= 4; ++rest) {
    const std::size_t first = rest * population.bad_fraction / population.numerator + 1;
    const auto size_for = [&](std::size_t k) {
      return std::max<std::size_t>(4, first + k * population.bad_fraction);
    };
    const auto enough = [&](std::size_t k) { return is_enough(population, size_for(k), failure); };
    if (first > population.n) break;
    std::size_t low = (4 - std::min<std::size_t>(first, 4)) / population.bad_fraction;
    std::size_t high = enough(low) ? low : (population.n - first) / population.bad_fraction;
    if (!enough(high)) continue;
    while (high - low > 1) {
      const std::size_t middle = (low + high) / 2;
      (enough(middle) ? high : low) = middle;
    }
    smallest = std::min(smallest.value_or(population.n), size_for(high));
  }
  return smallest;
}

}  // namespace qmpc
