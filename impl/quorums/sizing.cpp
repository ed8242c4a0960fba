#include "impl/quorums/sizing.hpp"

#include <algorithm>
#include <cmath>

namespace qmpc {
namespace {

long double real(std::size_t count) { return static_cast<long double>(count); }

long double log_choose(std::size_t n, std::size_t k) {
  int sign = 0;
  return lgammal_r(real(n + 1), &sign) - lgammal_r(real(k + 1), &sign) -
         lgammal_r(real(n - k + 1), &sign);
}

// The chance of at least `first` marked among q of n, for a `first` above the mean. It adds up the
// tail's own terms, which only fall, so that a tiny tail keeps its relative accuracy.
long double upper_tail(std::size_t n, std::size_t marked, std::size_t q, std::size_t first) {
  if (first > std::min(q, marked)) return 0;
  long double term =
      std::exp(log_choose(marked, first) + log_choose(n - marked, q - first) - log_choose(n, q));
  long double tail = 0;
  for (std::size_t k = first; term > tail * 1e-20L; ++k) {
    tail += term;
    term *= real(marked - k) * real(q - k) / (real(k + 1) * real(n - marked - (q - k) + 1));
  }
  return tail;
}

}  // namespace

long double bad_quorum_chance(const Population& population, std::size_t q) {
  const auto [n, t, bad_fraction] = population;
  const std::size_t first_bad = (q - 1) / bad_fraction + 1;
  if (real(first_bad) * real(n) > real(q) * real(t)) return upper_tail(n, t, q, first_bad);
  return 1 - upper_tail(n, n - t, q, q - first_bad + 1);
}

// Among sizes with the same f the chance only grows, so only the first of each can win. Over those
// sizes it rises at most once and then falls, which allows bisection.
std::optional<std::size_t> smallest_quorum_size(const Population& population, long double failure) {
  const auto size_for = [&](std::size_t f) {
    return std::max<std::size_t>(4, f * population.bad_fraction + 1);
  };
  const auto enough = [&](std::size_t f) {
    return real(population.n) * bad_quorum_chance(population, size_for(f)) <= failure;
  };
  if (population.n < 4) return std::nullopt;
  std::size_t low = 3 / population.bad_fraction;
  std::size_t high = (population.n - 1) / population.bad_fraction;
  if (enough(low)) return size_for(low);
  if (!enough(high)) return std::nullopt;
  while (high - low > 1) {
    const std::size_t middle = (low + high) / 2;
    (enough(middle) ? high : low) = middle;
  }
  return size_for(high);
}

}  // namespace qmpc
