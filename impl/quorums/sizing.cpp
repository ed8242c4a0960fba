#include "impl/quorums/sizing.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/special_functions/gamma.hpp>

namespace qmpc {
namespace {

long double real(std::size_t count) { return static_cast<long double>(count); }

long double log_choose(std::size_t n, std::size_t k) {
  using boost::math::lgamma;
  return lgamma(real(n + 1)) - lgamma(real(k + 1)) - lgamma(real(n - k + 1));
}

}  // namespace

// Adds up the tail's own terms, so that a tiny tail keeps its relative accuracy.
long double bad_quorum_chance(const Population& population, std::size_t q) {
  const auto [n, t, bad_fraction] = population;
  const std::size_t forced = q > n - t ? q - (n - t) : 0;
  const std::size_t first_bad = (q - 1) / bad_fraction + 1;
  if (forced >= first_bad) return 1;
  long double term = first_bad > t ? 0
                                   : std::exp(log_choose(t, first_bad) +
                                              log_choose(n - t, q - first_bad) - log_choose(n, q));
  long double tail = 0;
  for (std::size_t k = first_bad; k <= std::min(q, t) && term > tail * 1e-20L; ++k) {
    tail += term;
    term *= real(t - k) * real(q - k) / (real(k + 1) * real(n - t - (q - k) + 1));
  }
  return std::min(tail, 1.0L);
}

std::optional<std::size_t> smallest_quorum_size(const Population& population, long double failure) {
  const auto [n, t, bad_fraction] = population;
  // Between two sizes that tolerate the same f the chance only grows, so only the first can win.
  for (std::size_t q = 4; q <= n; q = ((q - 1) / bad_fraction + 1) * bad_fraction + 1) {
    if (real(n) * bad_quorum_chance(population, q) <= failure) return q;
  }
  return std::nullopt;
}

}  // namespace qmpc
