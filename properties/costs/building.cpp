#include "properties/costs/building.hpp"

#include <algorithm>

#include "impl/extensions/certified/contributions.hpp"
#include "impl/paper/quorums/shifts.hpp"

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
    layers.push_back({real(below), real(top ? sizes.n : std::min(sizes.n, sizes.s_node << l))});
  }
  return layers;
}

Figures event_message(double elements, double skeleton) {
  return {elements, Envelope::header_bytes + 8 + Payload::header_bytes + 8 * elements + skeleton,
          1};
}

// Results go up from every seat. Above the first layer its win goes across, and its roster down.
Figures hops_of(const ElectionSizes& sizes, const std::vector<LayerSize>& layers) {
  const auto seats = real(sizes.seats());
  const auto links = [&](const LayerSize& from) {
    return std::min(real(sizes.links), from.s_node);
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
    const double header = 6 + 2 * id_bytes + real(l);
    all.add(l + 1 == layers.size() ? event_message(1, header)
                                   : event_message(0, header + real(sizes.committee)),
            paths * up);
    if (l == 1) continue;
    all.add(event_message(0, header), paths * across);
    all.add(event_message(0, header + seats * (1 + id_bytes)), paths * down);
  }
  return all;
}

Bill toss_bill(std::size_t seats, const Contributions& parts) {
  const Committee committee = Committee::of_quorum(seats);
  return Bill().gen_rand(committee, parts.each, parts.dealers).open(committee, real(parts.total));
}

Figures toss_of(std::size_t n, std::size_t seats, const Contributions& parts) {
  Figures all = expected_total(toss_bill(seats, parts), n, seats);
  all.operations += real(seats) * real(parts.dealers) * real(parts.total - parts.each);
  return all;
}

// Its two stages, which both last until the deadline.
Costs building_costs(const Figures& paths, const Figures& elections, Round deadline) {
  StageCost whole{{}, elections, {}, deadline};
  whole.mean.add(paths);
  return {whole, {Stage::quorums, paths, {}, deadline}, {Stage::election, elections, {}, deadline}};
}

Costs predict_certified(const CertifiedSizes& sizes, std::size_t q) {
  const auto parties = real(sizes.n);
  Figures paths;
  Figures elections;
  // The busiest party deals in its election and at the top.
  Figures busiest_paths;
  Figures busiest_elections;
  const auto add = [&](std::size_t count, std::size_t seats, const Contributions& parts,
                       const Figures& result) {
    if (count == 0) return;
    busiest_paths.add(result, parties - 1);
    busiest_elections.add(seat_figures(toss_bill(seats, parts), SeatId(0)));
    const double each = real(count) / parties;
    elections.add(toss_of(sizes.n, seats, parts), each);
    paths.add(result, each * real(seats) * (parties - 1));
  };
  add(sizes.elections, sizes.seats,
      Contributions::by_fewest(sizes.committee(sizes.seats), sizes.winners + 1),
      event_message(0, 2 + real(sizes.winners)));
  const std::size_t length = Shifts::string_length(sizes.n, q);
  const Committee top = sizes.committee(sizes.top_seats());
  const StringCode code(top, length);
  add(1, top.size, Contributions::spread(top, length), event_message(real(code.pieces), 2));
  const double decoding = real(code.pieces * code.width) * real(1 + top.f + code.width);
  paths.operations += decoding;
  busiest_paths.operations += decoding;
  Costs costs = building_costs(paths, elections, DirectAgreement::rounds(sizes, Toolbox()));
  costs[0].max = costs[1].max = busiest_paths;
  costs[0].max->add(*(costs[2].max = busiest_elections));
  return costs;
}

}  // namespace

Costs predict_building(std::size_t n, std::size_t t, Sizes kind, std::size_t q, double failure) {
  if (kind == Sizes::certified)
    return predict_certified(CertifiedSizes::of(n, t, Network::sync, failure), q);
  const ElectionSizes sizes = kind == Sizes::scaled ? ElectionSizes::scaled(n, t, Network::sync)
                                                    : ElectionSizes::printed(n, t);
  const std::vector<LayerSize> layers = layers_of(sizes);
  const auto parties = real(n);
  Figures elections;
  for (std::size_t l = 1; l < layers.size(); ++l) {
    const std::size_t values = l + 1 == layers.size() ? 1 : sizes.committee + 1;
    elections.add(toss_of(n, sizes.seats(), {sizes.seats(), values, values}),
                  layers[l].nodes / parties);
  }

  // Gossip, the term in sqrt(n); and then enrolments, requests, releases and answers.
  Figures paths;
  const auto poll = real(sizes.poll);
  paths.add(event_message(1, 4), real(sizes.gossip));
  paths.add(event_message(1, n < 256 ? 8 : 10), poll * (2 + poll + poll * poll));
  if (sizes.seats() < n) paths.add(hops_of(sizes, layers), 1 / parties);
  return building_costs(paths, elections,
                        BuildQuorums::deadline(sizes, layers.size() - 1, Toolbox()));
}

Costs after_building(const Costs& building, const Costs& mpc) {
  Costs costs;
  for (const StageCost& cost : mpc)
    costs.push_back({cost.stage, cost.mean, cost.max, building.front().latency + cost.latency});
  costs.front().mean.add(building.front().mean);
  costs.front().max.value().add(building.front().max.value());
  costs.insert(costs.end(), building.begin() + 1, building.end());
  std::ranges::stable_sort(costs, {}, &StageCost::stage);
  return costs;
}

}  // namespace qmpc
