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

Census unplaced_census(const SweepPoint& p) {
  if (p.circuit == "layered") {
    validate_layers(p.n, p.gates, p.depth, p.seating);
    return Census::of_layers(p.n, p.gates, p.depth);
  }
  if (p.circuit == "sum" || p.circuit == "product")
    return Census::of_tournament(p.n, p.circuit == "product");
  throw InputError("a sweep runs on layered, sum or product, not '" + p.circuit + "'");
}

// Fewer parties with as many gates each, and if those are still too many, fewer layers.
SweepPoint sample_of(SweepPoint p, const Census& census, std::size_t most) {
  if (std::max(p.n, census.gates) <= most) return p;
  const std::size_t n = p.n;
  const std::size_t each = (census.gates + n - 1) / n;
  p.n = std::min(n, std::max<std::size_t>(most / each, 64));
  const double width = as_double(p.gates) / as_double(p.depth) * as_double(p.n) / as_double(n);
  p.depth = std::clamp<std::size_t>(
      static_cast<std::size_t>(as_double(most) / std::max(width, 2.0)), 1, p.depth);
  p.gates =
      std::max(static_cast<std::size_t>(std::llround(width * as_double(p.depth))), 2 * p.depth);
  return p;
}

}  // namespace

Census SweepPoint::census(std::size_t most_placed, Sample* latest) const {
  Census whole = unplaced_census(*this);
  if (!method().places_gates()) return whole;
  const SweepPoint sample = sample_of(*this, whole, most_placed);
  const Census small = unplaced_census(sample);
  Sample own;
  Sample& known = latest == nullptr ? own : *latest;
  if (known.census != small) known = {small, Placed::of(Placement(circuit_of(sample), sample.n))};
  whole.placed = known.placed.scaled(as_double(n) / as_double(sample.n),
                                     as_double(whole.gates) / as_double(small.gates),
                                     as_double(whole.layers) / as_double(small.layers));
  whole.gadgets.clear();
  whole.layers = 0;
  return whole;
}

Scenario SweepPoint::scenario() const {
  Scenario s;
  s.conditions = {
      default_prime, n,      corrupt_at_random(n, t, seed), attack_named(adversary), idealised,
      seed,          network};
  s.conditions.sizes = usual_sizes(t, network);
  s.seating = seating;
  s.cmpc = cmpc;
  s.quorum_size = seating == Seating::flat ? n : q;
  s.corrupt_seats = s.committee().f;
  s.circuit_name = circuit;
  static_cast<void>(unplaced_census(*this));
  s.circuit = circuit_of(*this);
  s.inputs = random_inputs(s.circuit, Field(), seed);
  validate(s);
  return s;
}

Costs forecast(const Census& census, const std::function<Circuit()>& circuit, std::size_t n,
               std::size_t q, const Method& method, std::uint64_t seed) {
  constexpr double most_seats = 1U << 20U;
  Costs means = predict_costs(census, n, q, method);
  // The second limit keeps every counter exact.
  if (!in_quorums(method.seating) ||
      static_cast<double>(n + census.gates) * static_cast<double>(q) > most_seats ||
      means.front().mean.operations * static_cast<double>(n) > 1e18) {
    return means;
  }
  const Quorums quorums = ideal_quorums(n, q, {}, 0, Stream(seed, "quorums"));
  return costs_of(predict_meter(circuit(), n, method, quorums), {}, means.front().latency);
}

std::vector<SweepResult> sweep(const std::vector<SweepPoint>& points, double budget_seconds,
                               Cluster* cluster, const ShowProgress& progress) {
  std::vector<Census> censuses;
  std::vector<double> seconds;
  seconds.reserve(points.size());
  for (const SweepPoint& p : points) {
    const RunShape shape{
        p.n, p.t, p.q, p.method(), p.network, p.builds_quorums(), p.adversary != "none"};
    seconds.push_back(estimate(censuses.emplace_back(p.census()), shape).seconds);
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
          forecast(censuses[order[k]], [&] { return circuit_of(p); }, p.n, p.q, p.method(), p.seed);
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

}  // namespace qmpc
