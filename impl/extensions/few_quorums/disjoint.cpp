#include "impl/extensions/few_quorums/disjoint.hpp"

#include <algorithm>
#include <limits>

#include <boost/math/special_functions/beta.hpp>

#include "impl/paper/quorums/shifts.hpp"
#include "impl/runtime/thresholds.hpp"

namespace qmpc {

Quorums disjoint_quorums(Values string, std::size_t n, std::size_t q, std::size_t count) {
  const std::size_t columns = n / q;
  Quorums quorums(count);
  for (std::size_t row = 0; row < q; ++row) {
    const std::size_t rotation = divide_string(string, columns);
    for (std::size_t i = 0; i < count; ++i)
      quorums[i].emplace_back(row * columns + (i + rotation) % columns + 1);
  }
  return quorums;
}

double disjoint_failure_bound(const Population& population, std::size_t q, std::size_t count) {
  const std::size_t f = threshold::tolerated(q);
  const std::size_t columns = population.n / q;
  if (f >= population.t) return 0;
  // Hoeffding's theorem is for tails beyond the mean.
  if (f * columns < population.t) return 1;
  const double share = static_cast<double>(population.t) / static_cast<double>(q * columns);
  const double tail =
      boost::math::ibeta(static_cast<double>(f + 1), static_cast<double>(q - f), share);
  return std::clamp(static_cast<double>(count) * tail, std::numeric_limits<double>::denorm_min(),
                    1.0);
}

// The parties that the rows leave over make the bound jump, so sizes are tried in order.
std::optional<std::size_t> disjoint_quorum_size(const Population& population, std::size_t count,
                                                double failure) {
  const std::size_t most = threshold::tolerated(population.n / std::max<std::size_t>(count, 1));
  const std::size_t last = std::min(most, std::max<std::size_t>(population.t, 1));
  for (std::size_t f = 1; f <= last && population.n >= count;
       f = f == last ? f + 1 : std::min(last, f + 1 + f / 256)) {
    const std::size_t q = 3 * f + 1;
    if (disjoint_failure_bound(population, q, count > 0 ? count : population.n / q) <= failure)
      return q;
  }
  return std::nullopt;
}

}  // namespace qmpc
