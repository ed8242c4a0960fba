#include "properties/costs/sweep.hpp"

#include <cmath>
#include <numeric>

#include "adversaries/corruption.hpp"
#include "impl/hybrid/ideal_quorums.hpp"
#include "impl/runtime/circuits/builtins.hpp"
#include "properties/costs/building.hpp"
#include "properties/costs/estimate.hpp"
#include "runs/campaign.hpp"
#include "runs/evaluation.hpp"
#include "runs/formats/request.hpp"

namespace qmpc {

namespace {

Profile unplaced_profile(const SweepPoint& p) {
  if (p.has_layers()) {
    validate_layers(p.n, p.gates, p.depth, p.design());
    return Profile::of_layers(p.n, p.gates, p.depth);
  }
  if (p.circuit == "sum" || p.circuit == "product")
    return Profile::of_tournament(p.n, p.circuit == "product");
  throw InputError("a sweep runs on random, layered, sum or product, not '" + p.circuit + "'");
}

// Fewer parties with as many gates each, and if those are still too many, fewer layers.
SweepPoint sample_of(SweepPoint p, const Profile& profile, std::size_t most) {
  if (std::max(p.n, profile.gates) <= most) return p;
  const std::size_t n = p.n;
  const std::size_t each = (profile.gates + n - 1) / n;
  p.n = std::min(n, std::max<std::size_t>(most / each, 64));
  const double width = real(p.gates) / real(p.depth) * real(p.n) / real(n);
  p.depth = std::clamp<std::size_t>(static_cast<std::size_t>(real(most) / std::max(width, 2.0)), 1,
                                    p.depth);
  p.gates = std::max(static_cast<std::size_t>(std::llround(width * real(p.depth))), 2 * p.depth);
  return p;
}

}  // namespace

Circuit SweepPoint::whole_circuit() const {
  return has_layers() ? layered_circuit(n, gates, depth, circuit == "random")
                      : builtin_circuit(circuit, n).value();
}

double SweepPoint::failure_bound() const {
  const double building = builds_quorums() ? CertifiedSizes::of(n, t, network, failure).risk(t) : 0;
  return std::min(1.0, design().failure_bound({n, t, bad_fraction(network)}) + building);
}

Profile SweepPoint::profile(std::size_t most_placed, Sample* latest) const {
  Profile whole = unplaced_profile(*this);
  if (!design().places_gates()) return whole;
  const std::size_t count = design().quorum_count(n);
  const bool few = in_few_quorums(seating);
  // How few quorums batch their moves depends on their number, and so does not show in a sample.
  if (few && count > 1 && std::max(n, whole.gates) <= most_placed / 4)
    return Profile::of(whole_circuit(), n, design());
  const SweepPoint sample = sample_of(*this, whole, most_placed);
  if (few || (has_layers() && sample.gates > 4 * most_placed)) {
    whole.placed = Placed::spread(whole.products, n, count, circuit == "random");
  } else {
    const Profile small = unplaced_profile(sample);
    Sample own;
    Sample& known = latest == nullptr ? own : *latest;
    if (known.profile != small)
      known = {small, Placed::of(Placement(sample.whole_circuit(), sample.n))};
    whole.placed =
        known.placed.scaled(real(n) / real(sample.n), real(whole.gates) / real(small.gates),
                            real(whole.layers) / real(small.layers));
  }
  for (const auto& [clients, with_as_many] : few ? evenly(n, count) : Batches())
    whole.served[{{clients}}] = with_as_many;
  whole.gadgets.clear();
  whole.layers = 0;
  return whole;
}

Scenario SweepPoint::scenario() const {
  Scenario s;
  s.conditions = {
      default_prime, n,      corrupt_at_random(n, t, seed), attack_named(adversary), idealised,
      seed,          network};
  s.conditions.sizes = Sizes::certified;
  s.conditions.failure = failure;
  s.quorum_count = quorums;
  s.seating = seating;
  s.conditions.cmpc = cmpc;
  s.quorum_size = seating == Seating::flat ? n : q;
  s.corrupt_seats = s.committee().f;
  if (s.has_schedule()) s.schedule = schedule;
  s.circuit_name = circuit;
  static_cast<void>(unplaced_profile(*this));
  s.circuit = whole_circuit();
  s.inputs = random_inputs(s.circuit, Field(), seed);
  validate(s);
  return s;
}

Costs forecast(const Profile& profile, const std::function<Circuit()>& circuit, std::size_t n,
               std::size_t q, const Design& design, std::uint64_t seed) {
  constexpr double most_seats = 1U << 20U;
  Costs means = predict_costs(profile, n, q, design);
  // The second limit keeps every counter exact.
  if (!in_quorums(design.seating) || real(n + profile.gates) * real(q) > most_seats ||
      means.front().mean.operations * real(n) > 1e18) {
    return means;
  }
  const Quorums quorums =
      ideal_quorums(n, q, {}, 0, Stream(seed, "quorums"), design.quorum_count(n));
  return costs_of(predict_meter(circuit(), n, design, quorums), {}, means.front().latency);
}

std::vector<SweepResult> sweep(const std::vector<SweepPoint>& points, double budget_seconds,
                               Cluster* cluster, const ShowProgress& progress) {
  std::vector<Profile> profiles;
  std::vector<double> seconds;
  seconds.reserve(points.size());
  for (const SweepPoint& p : points) {
    RunShape shape{p.n, p.t, p.q, p.design(), p.network, p.builds_quorums(), p.adversary != "none"};
    shape.failure = p.failure;
    seconds.push_back(estimate(profiles.emplace_back(p.profile()), shape).seconds);
  }
  // The longest start first, so that the cores finish together.
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return seconds[i]; });

  const auto run = [&](std::size_t k) {
    const SweepPoint& p = points[order[k]];
    SweepResult result;
    if (p.network == Network::sync)
      result.predicted = forecast(
          profiles[order[k]], [&] { return p.whole_circuit(); }, p.n, p.q, p.design(), p.seed);
    if (!result.predicted.empty() && p.builds_quorums())
      result.predicted = after_building(
          predict_building(p.n, p.t, Sizes::certified, p.q, p.failure), result.predicted);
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
  return static_cast<std::size_t>(std::floor(real(n) * share + 1e-6));
}

double gap_of_means(const SweepPoint& point) {
  const Cost run = evaluate(point.scenario()).report.cost;
  const Figures mean =
      predict_costs(point.profile(), point.n, point.q, point.design()).front().mean;
  return std::max({std::abs(mean.elements / run.elements_mean - 1),
                   std::abs(mean.bytes / run.bytes_mean - 1),
                   std::abs(mean.messages / run.messages_mean - 1),
                   std::abs(mean.operations / run.operations_mean - 1)});
}

}  // namespace qmpc
