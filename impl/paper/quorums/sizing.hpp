#pragma once

#include <cstddef>
#include <optional>

namespace qmpc {

// A quorum is good while fewer than numerator/bad_fraction of its seats are corrupt.
struct Population {
  std::size_t n = 0;
  std::size_t t = 0;
  std::size_t bad_fraction = 3;
  std::size_t numerator = 1;
  std::size_t quorums = n;
};

// The hypergeometric chance that q distinct random parties are not a good quorum.
[[nodiscard]] long double bad_quorum_chance(const Population& population, std::size_t q);

// That chance times the number of quorums, or 1 if that is less. It is worked out to 50 digits in
// software and then rounded, so it is the same on every processor. It is 0 only if no quorum can be
// bad.
[[nodiscard]] double failure_bound(const Population& population, std::size_t q);

// The smallest q >= 4 whose bound is at most `failure`; none if no q <= n will do.
[[nodiscard]] std::optional<std::size_t> smallest_quorum_size(const Population& population,
                                                              double failure);

inline constexpr double default_failure = 0.01;

}  // namespace qmpc
