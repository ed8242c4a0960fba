#include "properties/costs/crossover.hpp"

#include "properties/costs/building.hpp"
#include "runs/formats/request.hpp"

namespace qmpc {
namespace {

using ByConduct = std::array<BaselineCosts, 2>;

void note_lead(std::size_t n, const std::array<Figures, 2>& ours, const ByConduct& theirs,
               Crossover& from) {
  for (std::size_t b = 0; b < baseline_names.size(); ++b) {
    for (std::size_t c = 0; c < contests.size(); ++c) {
      const Figures& own = ours.at(static_cast<std::size_t>(contests.at(c).ours));
      const Figures& other = theirs.at(static_cast<std::size_t>(contests.at(c).theirs)).at(b);
      for (std::size_t k = 0; k < measures.size(); ++k) {
        std::size_t& since = from.at(b).at(c).at(k);
        if (own.*measures.at(k).second >= other.*measures.at(k).second) {
          since = 0;
        } else if (since == 0) {
          since = n;
        }
      }
    }
  }
}

}  // namespace

BaselineCosts baseline_costs(const SweepPoint& point, Conduct conduct) {
  SweepPoint plain = point;
  plain.seating = Seating::flat;
  const Profile profile = plain.profile();
  const std::size_t n = point.n;
  const auto cost = [&](const Design& design) {
    return predict_costs(profile, n, n, design, conduct).front();
  };
  const auto among = [&](std::size_t seats) {
    return cost({Seating::committee, Cmpc::linear, Design::committee_of(seats, point.t)});
  };
  const StageCost few = among(Design::least_committee(n, point.t));
  BaselineCosts costs{
      few.mean, cost(Seating::flat).mean, cost({Seating::flat, Cmpc::linear}).mean, among(n).mean,
      few.mean, few.max.value()};
  for (const Figures& other : costs) {
    for (const auto& [name, measure] : measures)
      costs.front().*measure = std::min(costs.front().*measure, other.*measure);
  }
  return costs;
}

std::vector<Crossover> find_crossovers(SweepPoint point, double corrupt_share,
                                       const std::vector<Design>& designs) {
  constexpr std::size_t sampled_gates = std::size_t{1} << 13U;
  const std::size_t gates_each = std::max<std::size_t>(point.gates / point.n, 1);
  std::size_t smallest = 4;
  while (point.circuit == "layered" && gates_each * smallest < 2 * point.depth) ++smallest;
  std::vector<Crossover> from(designs.size());
  SweepPoint::Sample latest;
  for (std::size_t n = smallest; n <= std::size_t{1} << 30U; n += n < 1024 ? 1 : n / 100) {
    point.n = n;
    point.gates = gates_each * n;
    point.t = share_of(n, corrupt_share);
    const std::size_t q = planned_quorum_size(n, point.t, Network::sync);
    const ByConduct theirs{baseline_costs(point, Conduct::honest),
                           baseline_costs(point, Conduct::worst)};
    const Figures building =
        predict_building(n, point.t, usual_sizes(point.t, Network::sync), q).front().mean;
    for (std::size_t m = 0; m < designs.size(); ++m) {
      point.seating = designs[m].seating;
      point.cmpc = designs[m].cmpc;
      const Profile profile = point.profile(sampled_gates, &latest);
      std::array<Figures, 2> ours{building, building};
      ours[0].add(predict_costs(profile, n, q, designs[m]).front().mean);
      ours[1].add(predict_costs(profile, n, q, designs[m], Conduct::worst).front().mean);
      note_lead(n, ours, theirs, from[m]);
    }
  }
  return from;
}

}  // namespace qmpc
