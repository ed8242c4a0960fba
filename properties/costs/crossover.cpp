#include "properties/costs/crossover.hpp"

#include "properties/costs/building.hpp"
#include "runs/formats/request.hpp"

namespace qmpc {
namespace {

using ByConduct = std::array<BaselineCosts, 2>;

void note_lead(std::size_t n, const std::array<StageCost, 2>& ours, const ByConduct& theirs,
               Crossover& from) {
  for (std::size_t b = 0; b < baseline_names.size(); ++b) {
    for (std::size_t c = 0; c < contests.size(); ++c) {
      const Contest& contest = contests.at(c);
      const auto judged = [&](const StageCost& cost) {
        return contest.busiest ? cost.max.value() : cost.mean;
      };
      const Figures own = judged(ours.at(static_cast<std::size_t>(contest.ours)));
      const Figures other = judged(theirs.at(static_cast<std::size_t>(contest.theirs)).at(b));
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

void lower_to(StageCost& least, const StageCost& other) {
  for (const auto& [name, measure] : measures) {
    least.mean.*measure = std::min(least.mean.*measure, other.mean.*measure);
    least.max.value().*measure = std::min(least.max.value().*measure, other.max.value().*measure);
  }
}

}  // namespace

StageCost planned_cost(SweepPoint point, Conduct conduct, SweepPoint::Sample* latest) {
  constexpr std::size_t sampled_gates = std::size_t{1} << 13U;
  point.q = planned_quorum_size(point.n, point.t, Network::sync, point.failure, point.design());
  const Costs mpc = predict_costs(point.profile(sampled_gates, latest), point.n, point.q,
                                  point.design(), conduct);
  return after_building(
             predict_building(point.n, point.t, Sizes::certified, point.q, point.failure), mpc)
      .front();
}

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
  plain.seating = Seating::random_committee;
  plain.cmpc = Cmpc::linear;
  const StageCost drawn = planned_cost(plain, conduct);
  BaselineCosts costs{few,
                      cost(Seating::flat),
                      cost({Seating::flat, Cmpc::linear}),
                      among(n),
                      few,
                      StageCost{{}, few.max.value(), few.max},
                      drawn,
                      drawn};
  for (const StageCost& other :
       std::span(costs).first(static_cast<std::size_t>(Baseline::random_committee)))
    lower_to(costs.front(), other);
  lower_to(costs.back(), costs.front());
  return costs;
}

std::vector<Crossover> find_crossovers(SweepPoint point, double corrupt_share,
                                       const std::vector<Design>& designs) {
  const std::size_t gates_each = std::max<std::size_t>(point.gates / point.n, 1);
  std::size_t smallest = 4;
  while (point.has_layers() && gates_each * smallest < 2 * point.depth) ++smallest;
  std::vector<Crossover> from(designs.size());
  SweepPoint::Sample latest;
  for (std::size_t n = smallest; n <= std::size_t{1} << 30U; n += n < 1024 ? 1 : n / 100) {
    point.n = n;
    point.gates = gates_each * n;
    point.t = share_of(n, corrupt_share);
    const ByConduct theirs{baseline_costs(point, Conduct::honest),
                           baseline_costs(point, Conduct::worst)};
    for (std::size_t m = 0; m < designs.size(); ++m) {
      point.seating = designs[m].seating;
      point.cmpc = designs[m].cmpc;
      note_lead(n,
                {planned_cost(point, Conduct::honest, &latest),
                 planned_cost(point, Conduct::worst, &latest)},
                theirs, from[m]);
    }
  }
  return from;
}

}  // namespace qmpc
