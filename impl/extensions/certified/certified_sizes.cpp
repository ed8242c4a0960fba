#include "impl/extensions/certified/certified_sizes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "impl/runtime/thresholds.hpp"

namespace qmpc {
namespace {

// Hoeffding's bound on `needed` successes in so many trials of chance p. It holds as well for
// draws without replacement, which are negatively associated.
double chance_of_at_least(std::size_t needed, std::size_t trials, double p) {
  if (needed > trials) return 0;
  const double share = static_cast<double>(needed) / static_cast<double>(trials);
  if (share <= p) return 1;
  const double misses = needed == trials ? 0 : (1 - share) * std::log((1 - share) / (1 - p));
  return std::max(std::exp(-static_cast<double>(trials) * (share * std::log(share / p) + misses)),
                  std::numeric_limits<double>::denorm_min());
}

std::size_t somewhat_more(std::size_t count) { return count + 1 + count / 16; }

}  // namespace

Committee CertifiedSizes::committee(std::size_t size) const {
  return {size, network == Network::sync ? threshold::tolerated(size)
                                         : threshold::async_block_tolerated(size)};
}

// A toss among k seats takes about k^3, and each result goes to all the parties.
double CertifiedSizes::effort() const {
  const auto toss = [&](std::size_t k) {
    return static_cast<double>(k) * static_cast<double>(k * k + n);
  };
  return static_cast<double>(elections) * toss(seats) + toss(top_seats());
}

// A captured election sends whom the adversary likes, or nobody. Any other draws its winners
// uniformly, so each corrupt party that is left wins with chance winners / seats.
double CertifiedSizes::risk(std::size_t t, std::size_t fewest, std::size_t most) const {
  const std::size_t f = committee(seats).f;
  const std::size_t top_f = committee(top_seats()).f;
  if (elections == 0) return t > top_f ? 1 : 0;
  if (most * winners > top_f) return 1;
  const std::size_t left = std::min(t - fewest * (f + 1), (elections - fewest) * f);
  return chance_of_at_least(top_f + 1 - most * winners, left,
                            static_cast<double>(winners) / static_cast<double>(seats));
}

// It halves only those ranges whose looser bound is above the worst so far.
std::size_t CertifiedSizes::worst_captured(std::size_t t) const {
  std::size_t worst = most_captured(t);
  double highest = risk(t, worst);
  for (std::vector<std::pair<std::size_t, std::size_t>> ranges{{0, worst}}; !ranges.empty();) {
    const auto [fewest, most] = ranges.back();
    ranges.pop_back();
    const double bound = risk(t, fewest, most);
    if (bound <= highest) continue;
    if (fewest == most) {
      worst = most;
      highest = bound;
    } else {
      ranges.emplace_back(fewest, (fewest + most) / 2);
      ranges.emplace_back((fewest + most) / 2 + 1, most);
    }
  }
  return worst;
}

CertifiedSizes CertifiedSizes::of(std::size_t n, std::size_t t, Network network, double failure) {
  const double allowed = std::min(failure, most_risk);
  const std::size_t fraction = network == Network::sync ? 3 : 4;
  CertifiedSizes best{n, network, 0, std::min(n, std::max<std::size_t>(4, fraction * t + 1))};
  for (std::size_t f = 1; f < t; f = somewhat_more(f)) {
    const std::size_t seats = fraction * f + 1;
    // Fewer elections could not outvote those that are captured.
    const std::size_t fewest = std::max<std::size_t>(2, fraction * (t / (f + 1)) + 1);
    for (std::size_t elections = fewest; elections * seats <= n;
         elections = somewhat_more(elections)) {
      CertifiedSizes sizes{n, network, elections, seats, 1};
      if (sizes.effort() >= best.effort()) break;
      for (; sizes.effort() < best.effort(); sizes.winners = somewhat_more(sizes.winners)) {
        if (sizes.risk(t, sizes.most_captured(t)) <= allowed && sizes.risk(t) <= allowed)
          best = sizes;
      }
    }
  }
  return best;
}

}  // namespace qmpc
