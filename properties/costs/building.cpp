#include "properties/costs/building.hpp"

#include <algorithm>

#include "impl/quorums/election_sizes.hpp"
#include "impl/sync/toolbox.hpp"

namespace qmpc {
namespace {

struct LayerSize {
  double nodes;
  double s_node;
};

std::vector<LayerSize> layers_of(const ElectionSizes& sizes) {
  std::vector<LayerSize> layers;
  for (std::size_t l = 0, below = sizes.n; l < 2 || below > 1; ++l) {
    const bool top = l > 0 && below <= sizes.children;
    const std::size_t each = l == 0 ? sizes.committee : sizes.shrink;
    below = top ? 1 : std::max(sizes.children, (below + each - 1) / each);
    layers.push_back({static_cast<double>(below),
                      static_cast<double>(top ? sizes.n : std::min(sizes.n, sizes.s_node << l))});
  }
  return layers;
}

Figures event_message(double elements, double skeleton) {
  return {elements, Envelope::header_bytes + 8 + Payload::header_bytes + 8 * elements + skeleton,
          1};
}

// Results go up from every seat. Above the first layer its win goes across, and its roster down.
Figures hops_of(const ElectionSizes& sizes, const std::vector<LayerSize>& layers) {
  const auto seats = static_cast<double>(sizes.seats());
  const auto links = [&](const LayerSize& from) {
    return std::min(static_cast<double>(sizes.links), from.s_node);
  };
  const double id_bytes = sizes.n < 256 ? 1 : 2;
  Figures all;
  double up = layers.front().s_node;
  double down = up;
  for (std::size_t l = 1; l < layers.size(); ++l) {
    const double across = layers[l].s_node * links(layers[l - 1]);
    up += across;
    down += layers[l - 1].s_node * links(layers[l]);
    const double paths = layers[l].nodes * seats;
    const double header = 6 + 2 * id_bytes + static_cast<double>(l);
    all.add(l + 1 == layers.size()
                ? event_message(1, header)
                : event_message(0, header + static_cast<double>(sizes.committee)),
            paths * up);
    if (l == 1) continue;
    all.add(event_message(0, header), paths * across);
    all.add(event_message(0, header + seats * (1 + id_bytes)), paths * down);
  }
  return all;
}

}  // namespace

Costs predict_building(std::size_t n, std::size_t t) {
  const ElectionSizes sizes = ElectionSizes::scaled(n, t, Network::sync);
  const std::vector<LayerSize> layers = layers_of(sizes);
  const Committee committee = Committee::of_quorum(sizes.seats());
  const auto parties = static_cast<double>(n);

  Round waiting = 0;  // For the last wave of polls.
  StageCost elections{Stage::election, {}};
  for (std::size_t l = 1; l < layers.size(); ++l) {
    const bool top = l + 1 == layers.size();
    const std::size_t tosses = top ? 1 : sizes.committee + 1;
    const Bill bill =
        Bill().gen_rand(committee, tosses).open(committee, static_cast<double>(tosses));
    elections.mean.add(expected_total(bill, n, sizes.seats()), layers[l].nodes / parties);
    const Round bound = Toolbox().vss_rounds(committee) + sizes.waves - 1;
    elections.latency += top ? bill.rounds() : bound + 2 * l + 5;
    if (top && sizes.waves > 1) waiting = bound + sizes.waves + 1 - bill.rounds();
  }

  // Gossip, the term in sqrt(n); and then enrolments, requests, releases and answers.
  StageCost paths{Stage::quorums, {}, {}, elections.latency + waiting + 4};
  const auto poll = static_cast<double>(sizes.poll);
  paths.mean.add(event_message(1, 4), static_cast<double>(sizes.gossip));
  paths.mean.add(event_message(1, n < 256 ? 8 : 10), poll * (2 + poll + poll * poll));
  if (sizes.seats() < n) {
    paths.mean.add(hops_of(sizes, layers), 1 / parties);
    paths.latency += layers.size();
  }

  StageCost whole{{}, elections.mean, {}, paths.latency};
  whole.mean.add(paths.mean);
  return {whole, paths, elections};
}

Costs after_building(const Costs& building, const Costs& mpc) {
  Costs costs;
  for (const StageCost& cost : mpc)
    costs.push_back({cost.stage, cost.mean, {}, building.front().latency + cost.latency});
  costs.front().mean.add(building.front().mean);
  costs.insert(costs.end(), building.begin() + 1, building.end());
  std::ranges::stable_sort(costs, {}, &StageCost::stage);
  return costs;
}

}  // namespace qmpc
