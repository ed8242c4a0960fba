#include "properties/costs/sweep.hpp"

#include <cmath>
#include <numeric>

#include "adversaries/corruption.hpp"
#include "impl/circuits/builtins.hpp"
#include "impl/hybrid/ideal_quorums.hpp"
#include "properties/costs/building.hpp"
#include "properties/costs/estimate.hpp"
#include "runs/campaign.hpp"
#include "runs/evaluation.hpp"
#include "runs/formats/request.hpp"

namespace qmpc {

namespace {

Circuit circuit_of(const SweepPoint& p) {
  return p.circuit == "layered" ? layered_circuit(p.n, p.gates, p.depth)
                                : builtin_circuit(p.circuit, p.n).value();
}

}  // namespace

Census SweepPoint::census() const {
  if (circuit == "layered") return Census::of_layers(n, gates, depth);
  if (circuit == "sum" || circuit == "product")
    return Census::of_tournament(n, circuit == "product");
  throw InputError("a sweep runs on layered, sum or product, not '" + circuit + "'");
}

Scenario SweepPoint::scenario() const {
  Scenario s;
  s.conditions = {
      default_prime, n,      corrupt_at_random(n, t, seed), attack_named(adversary), idealised,
      seed,          network};
  s.conditions.sizes = usual_sizes(t, network);
  s.seating = seating;
  s.quorum_size = seating == Seating::flat ? n : q;
  s.corrupt_seats = s.committee().f;
  s.circuit_name = circuit;
  s.circuit = circuit_of(*this);
  s.inputs = random_inputs(s.circuit, Field(), seed);
  validate(s);
  return s;
}

Costs forecast(const Census& census, const std::function<Circuit()>& circuit, std::size_t n,
               std::size_t q, Seating seating, std::uint64_t seed) {
  constexpr double most_seats = 1U << 20U;
  Costs means = predict_costs(census, n, q, seating);
  // The second limit keeps every counter exact.
  if (seating == Seating::flat ||
      static_cast<double>(n + census.gates) * static_cast<double>(q) > most_seats ||
      means.front().mean.operations * static_cast<double>(n) > 1e18) {
    return means;
  }
  const Quorums quorums = ideal_quorums(n, q, {}, 0, Stream(seed, "quorums"));
  return costs_of(predict_meter(circuit(), n, seating, quorums), {}, means.front().latency);
}

std::vector<SweepResult> sweep(const std::vector<SweepPoint>& points, double budget_seconds,
                               Cluster* cluster, const ShowProgress& progress) {
  std::vector<double> seconds;
  seconds.reserve(points.size());
  for (const SweepPoint& p : points) {
    const RunShape shape{
        p.n, p.t, p.q, p.seating, p.network, p.builds_quorums(), p.adversary != "none"};
    seconds.push_back(estimate(p.census(), shape).seconds);
  }
  // The longest start first, so that the cores finish together.
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return seconds[i]; });

  const auto run = [&](std::size_t k) {
    const SweepPoint& p = points[order[k]];
    SweepResult result;
    if (p.network == Network::sync)
      result.predicted =
          forecast(p.census(), [&] { return circuit_of(p); }, p.n, p.q, p.seating, p.seed);
    if (!result.predicted.empty() && p.builds_quorums())
      result.predicted =
          after_building(predict_building(p.n, p.t, usual_sizes(p.t, p.network)), result.predicted);
    if (seconds[order[k]] > budget_seconds || p.n > max_parties || p.n + p.gates > max_wires)
      return result;
    const Scenario scenario = p.scenario();
    const Evaluation e = evaluate(scenario);
    result.measured = costs_of(e.report.meter, scenario.conditions.corrupt, e.report.cost.latency);
    result.match = e.faults.empty();
    return result;
  };
  std::vector<SweepResult> sorted =
      run_campaign<SweepResult>(points.size(), run, cluster, progress);
  std::vector<SweepResult> results(points.size());
  for (std::size_t k = 0; k < order.size(); ++k) results[order[k]] = std::move(sorted[k]);
  return results;
}

std::size_t share_of(std::size_t n, double share) {
  return static_cast<std::size_t>(std::floor(static_cast<double>(n) * share + 1e-6));
}

Crossover find_crossover(SweepPoint point, double corrupt_share) {
  Crossover from{};
  const std::size_t gates_each = std::max<std::size_t>(point.gates / point.n, 1);
  const std::size_t smallest =
      point.circuit == "layered" ? std::max<std::size_t>(4, 2 * point.depth) : 4;
  for (std::size_t n = smallest; n <= std::size_t{1} << 30U; n += n < 4096 ? 1 : n / 100) {
    point.n = n;
    point.gates = gates_each * n;
    const Census census = point.census();
    const std::size_t q = planned_quorum_size(n, share_of(n, corrupt_share), Network::sync);
    const Figures ours = predict_costs(census, n, q, point.seating).front().mean;
    const Figures flat = predict_costs(census, n, n, Seating::flat).front().mean;
    for (std::size_t k = 0; k < measures.size(); ++k) {
      if (ours.*measures[k].second >= flat.*measures[k].second) {
        from[k] = 0;
      } else if (from[k] == 0) {
        from[k] = n;
      }
    }
  }
  return from;
}

}  // namespace qmpc
