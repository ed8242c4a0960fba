#include "impl/paper/quorums/election_sizes.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "impl/paper/quorums/sizing.hpp"

namespace qmpc {
namespace {

// The smallest size that is bad with at most this chance, or else all the parties.
std::size_t size_for(const Population& population, double chance) {
  return smallest_quorum_size(population, chance * static_cast<double>(population.n))
      .value_or(population.n);
}

}  // namespace

ElectionSizes ElectionSizes::printed(std::size_t n, std::size_t t) {
  const double root = std::sqrt(static_cast<double>(n));
  ElectionSizes sizes{n, n};
  sizes.gossip =
      std::min(n, static_cast<std::size_t>(root * (std::log(static_cast<double>(n)) + 4)));
  // So large that under no string does a pool have much more than its share of any t parties.
  sizes.pool =
      std::min(n, static_cast<std::size_t>(5000 * (50 + std::log(static_cast<double>(n)))));
  const double lists = static_cast<double>(n) * (sizes.pool < n ? root : 1);
  // Parties that miss the string count against a poll too, so a hundredth of them is allowed for.
  sizes.poll = size_for({n, std::min(n, t + n / 100), 2}, 1e-3 / lists);
  return sizes;
}

ElectionSizes ElectionSizes::scaled(std::size_t n, std::size_t t, Network network) {
  // A committee must survive two children that never finish, and so has more of them at f < k/4.
  const std::size_t children = network == Network::sync ? 8 : 12;
  ElectionSizes sizes = printed(n, t);
  const std::size_t seats = size_for({n, t, network == Network::sync ? 3U : 4U}, 1e-4);
  const std::size_t committee = (std::max<std::size_t>(seats, 32) + children - 1) / children;
  if (committee * children >= n) return sizes;
  sizes.committee = committee;
  sizes.children = children;
  sizes.links = std::max<std::size_t>(7, size_for({n, t, 2}, 1e-3));
  sizes.s_node = sizes.links + 2;
  if (network == Network::sync)
    sizes.waves = std::clamp<std::size_t>(n / 256, 1, 2 * std::bit_width(n));
  return sizes;
}

}  // namespace qmpc
