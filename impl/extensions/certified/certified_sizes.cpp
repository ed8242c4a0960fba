#include "impl/extensions/certified/certified_sizes.hpp"

#include <algorithm>
#include <cmath>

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
  return std::exp(-static_cast<double>(trials) * (share * std::log(share / p) + misses));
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
double CertifiedSizes::risk(std::size_t t, std::size_t captured) const {
  const std::size_t f = committee(seats).f;
  const std::size_t top_f = committee(top_seats()).f;
  if (elections == 0) return t > top_f ? 1 : 0;
  if (captured * winners > top_f) return 1;
  const std::size_t left = std::min(t - captured * (f + 1), (elections - captured) * f);
  return chance_of_at_least(top_f + 1 - captured * winners, left,
                            static_cast<double>(winners) / static_cast<double>(seats));
}

std::size_t CertifiedSizes::worst_captured(std::size_t t) const {
  std::size_t worst = std::min(elections, t / (committee(seats).f + 1));
  for (std::size_t captured = worst; captured-- > 0 && risk(t, worst) < 1;) {
    if (risk(t, captured) > risk(t, worst)) worst = captured;
  }
  return worst;
}

CertifiedSizes CertifiedSizes::of(std::size_t n, std::size_t t, Network network) {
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
        if (sizes.risk(t) <= most_risk) best = sizes;
      }
    }
  }
  return best;
}

}  // namespace qmpc
