// The costs of Theorem 2 where quorums have corrupt seats.

#include "properties/costs/async_model.hpp"
#include "properties/paper/costs/statements.hpp"

namespace qmpc {
namespace {

SweepPoint async_point(std::size_t n, std::size_t q, Seating seating, const Effort& effort) {
  SweepPoint point{.n = n, .gates = n, .network = Network::async, .seed = effort.seed};
  point.circuit = "product";
  point.q = q;
  point.seating = seating;
  return point;
}

Finding async_cost_model(const Effort& effort) {
  constexpr double limit = 1.5;
  std::vector<SweepPoint> points{async_point(12, 9, Seating::lean, effort),
                                 async_point(17, 17, Seating::lean, effort),
                                 async_point(9, 9, Seating::paper, effort)};
  if (effort.deep) points.push_back(async_point(256, 9, Seating::lean, effort));
  Finding finding{Evidence::sampled, true, {}, points.size(), {Ideal::quorums}};
  double gap = 1;
  for (const SweepPoint& point : points) gap = std::max(gap, async_gap(point, point.q));
  const std::string measured = fmt::format(
      "q = 9 and 17, in both seatings: the model's mean elements, bytes and messages are within a "
      "factor of {:.2f} of an honest run (limit {})",
      gap, limit);
  finding.require(gap <= limit, measured);
  finding.conclude(measured + "; one run at each size, and so no error bound");
  finding.controls.push_back(
      {"the model for two seats fewer", async_gap(points.front(), 7) > limit});
  return finding;
}

// An attack makes agreements toss coins, each of which takes q sharings of q secrets. That is a
// factor in q, and so polylogarithmic, as long as it does not grow with n.
Finding async_attack_costs(const Effort& effort) {
  constexpr std::size_t q = 9;
  constexpr double limit = q * q;
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::quorums}};
  const Names always{"random", "silent", "starve-links", "split-votes"};
  const auto cost = [&](std::size_t n, std::string_view adversary, const Layout& layout = {}) {
    SweepPoint point = async_point(n, q, Seating::lean, effort);
    point.t = n / 12;
    point.adversary = adversary;
    const Evaluation run = evaluate(point.scenario(), {.layout = layout});
    finding.require(run.faults.empty(), fmt::format("adversary {}: the run is wrong", adversary));
    finding.require(run.report.deviations.any() || std::ranges::count(always, adversary) == 0,
                    fmt::format("adversary {} did not act", adversary));
    ++finding.trials;
    return run.report.cost;
  };
  const auto factor = [](const Cost& a, const Cost& b) {
    return std::max({ratio(a.elements_max, b.elements_max), ratio(a.messages_max, b.messages_max),
                     ratio(a.operations_max, b.operations_max), ratio(a.latency, b.latency)});
  };
  const Cost honest = cost(12, "none");
  std::pair<double, std::string_view> worst;
  for (const std::string_view name : async_adversaries(effort, always))
    worst = std::max(worst, {factor(cost(12, name), honest), name});
  const std::size_t larger = effort.deep ? 192 : 48;
  const Cost small = cost(12, "random");
  const double growth = factor(cost(larger, "random"), small);
  const std::string measured = fmt::format(
      "q = 9 with a corrupt seat in each quorum, m = n: the latency, and what the busiest party "
      "sends and computes, are at most {:.1f} times those when nobody cheats, under `{}` (limit "
      "q^2). Under "
      "`random` they are at most {:.1f} times as large at n = {} as at n = 12 (limit 3)",
      worst.first, worst.second, growth, larger);
  finding.require(worst.first <= limit && growth <= 3, measured);
  finding.conclude(measured + "; one run each, and so no error bound");
  finding.controls.push_back(
      {"all gates on one quorum", factor(cost(48, "random", {.gate_quorums = 1}), small) > 3});
  return finding;
}

}  // namespace

const Check async_cost_model_check = likely("async-cost-model", async_cost_model);
const Check async_attack_costs_check = likely("async-attack-costs", async_attack_costs);

double async_gap(const SweepPoint& point, std::size_t modelled_q) {
  const Cost run = evaluate(point.scenario()).report.cost;
  const Figures model = predict_async(point.profile(), point.n, modelled_q, point.seating);
  double gap = 1;
  for (const double share : {model.elements / run.elements_mean, model.bytes / run.bytes_mean,
                             model.messages / run.messages_mean})
    gap = std::max({gap, share, 1 / share});
  return gap;
}

}  // namespace qmpc
