#include "properties/costs/building.hpp"
#include "properties/costs/statements.hpp"
#include "runs/formats/request.hpp"

namespace qmpc {
namespace {

// The largest relative gap between the measured means and those that need no quorums.
double gap_of_means(const SweepPoint& point) {
  const Cost run = evaluate(point.scenario()).report.cost;
  const Figures mean = predict_costs(point.census(), point.n, point.q, point.method()).front().mean;
  return std::max({std::abs(mean.elements / run.elements_mean - 1),
                   std::abs(mean.bytes / run.bytes_mean - 1),
                   std::abs(mean.messages / run.messages_mean - 1),
                   std::abs(mean.operations / run.operations_mean - 1)});
}

Finding cost_model(const Effort& effort) {
  using enum Seating;
  const Search sound = search({"mpc", 4, 8, {paper, lean, flat}}, effort.trials(60), effort.seed,
                              [](const Scenario& s) { return fits_the_model(all_honest(s)); });
  Finding finding{Evidence::sampled, true, {}, sound.trials, {Ideal::quorums}};
  if (sound.counterexample)
    finding.fail(Failure::fault, "a counter differs from the model",
                 all_honest(*sound.counterexample));
  // Numbers above 127 take a second byte.
  const SweepPoint large{.n = 300, .gates = 300, .seed = effort.seed};
  finding.require(fits_the_model(large.scenario()), "a counter differs from the model at n = 300");
  const double gap = gap_of_means(large);
  finding.require(gap < 0.002 && gap_of_means({.n = 20, .gates = 50, .seating = flat}) < 1e-12,
                  "the means for any n differ from a run");
  finding.conclude(fmt::format(
      "in generated honest runs at q = 4 to 8, every counter of every party and stage equals the "
      "model; {}. At n = 300 its means for random quorums are within {:.3f}% of a run",
      zero_failure_bound(sound.trials), 100 * gap));
  finding.controls.push_back(
      {"a tree with three children", !fits_the_model(SweepPoint().scenario(), {.arity = 3})});
  Scenario attacked = SweepPoint{.t = 1, .adversary = "false-complaint"}.scenario();
  finding.controls.push_back({"a run with disputes", !fits_the_model(attacked)});
  return finding;
}

// The largest relative gap between the model of Build-Quorums for some t and an honest run for t.
double building_gap(std::size_t n, std::size_t t, std::size_t modelled_t, const Effort& effort,
                    Sizes sizes = Sizes::scaled) {
  const Conditions c{
      .n = n, .corrupt = {}, .attack = {}, .idealised = {}, .seed = effort.seed, .sizes = sizes};
  const Cost run = build_quorums(c, blueprint_of(c, t)).report.cost;
  const StageCost model = predict_building(n, modelled_t, sizes).front();

  return std::max({std::abs(model.mean.elements / run.elements_mean - 1),
                   std::abs(model.mean.bytes / run.bytes_mean - 1),
                   std::abs(model.mean.messages / run.messages_mean - 1),
                   std::abs(model.mean.operations / run.operations_mean - 1)});
}

Finding building_model(const Effort& effort) {
  Finding finding{Evidence::sampled};
  const std::size_t largest = effort.deep ? 1024 : 128;
  double gap = 0;
  for (std::size_t n = 32; n <= largest; n *= 2, finding.trials += 2)
    gap = std::max({gap, building_gap(n, n / 32, n / 32, effort),
                    building_gap(n, n / 10, n / 10, effort, Sizes::certified)});
  const std::string measured = fmt::format(
      "n = 32 to {}: the model's means for Build-Quorums, scaled and certified, are within {:.1f}% "
      "of an honest run (limit 10%)",
      largest, 100 * gap);
  finding.require(gap <= 0.1, measured);
  finding.conclude(measured + "; one run at each size, and so no error bound");
  finding.controls.push_back(
      {"the sizes for eight times as many corrupt", building_gap(64, 2, 16, effort) > 0.1});
  return finding;
}

// The paper's factor in Lemma 8 is polylog(n), which for a fixed q is a constant. Asynchronously
// the count tree adds a term in log n, so the limit is wider there.
Finding party_load(const Effort& effort, Network network) {
  const double limit = network == Network::sync ? 2 : 3;
  const std::size_t smallest = 16;
  const std::size_t largest = effort.deep ? 4096 : 256;
  const auto load = [&](std::size_t n, std::size_t gates_each, const Layout& layout) {
    const SweepPoint point{
        .n = n, .gates = gates_each * n, .network = network, .seed = effort.seed};
    const Evaluation run = evaluate(point.scenario(), {.layout = layout});
    ensure(run.faults.empty(), "an honest run is right");
    return run.report.cost;
  };
  const Cost base = load(smallest, 1, {});
  const auto growth = [&](std::size_t n, std::size_t gates_each, const Layout& layout = {}) {
    const Cost cost = load(n, gates_each, layout);
    return std::max({ratio(cost.elements_max, base.elements_max),
                     ratio(cost.messages_max, base.messages_max),
                     ratio(cost.operations_max, base.operations_max)}) /
           static_cast<double>(gates_each);
  };
  Finding finding{Evidence::sampled, true, {}, 2, {Ideal::quorums}};
  double worst = growth(smallest, 8);
  for (std::size_t n = 4 * smallest; n <= largest; n *= 4, ++finding.trials)
    worst = std::max(worst, growth(n, 1));
  const std::string measured = fmt::format(
      "q = 4, n = {} to {}, m = n and 8n: the busiest party's elements, messages and "
      "multiplications, over m/n, are at most {:.2f} times those at n = m = {} (limit {})",
      smallest, largest, worst, smallest, limit);
  finding.require(worst <= limit, measured);
  finding.conclude(measured + "; one honest run at each size, and so no error bound");
  const double crowded = growth(64, 1, {.gate_quorums = 1});
  finding.controls.push_back(
      {"all gates on one quorum", crowded > limit, fmt::format("{:.0f} times at n = 64", crowded)});
  const double star = growth(512, 1, {.arity = 511});
  finding.controls.push_back({"a star in place of the output tree", star > limit,
                              fmt::format("{:.1f} times at n = 512", star)});
  return finding;
}

// Now q grows as it must. The exponent of log n is read off between n = 2^20 and n = 2^30.
Finding polylog_factor(const Effort& /*effort*/) {
  const auto exponents = [](Seating seating) {
    const auto at = [&](std::size_t n) {
      return predict_costs(Census::of_layers(n, n, 4), n,
                           planned_quorum_size(n, n / 10, Network::sync), seating)
          .front();
    };
    const StageCost low = at(std::size_t{1} << 20U);
    const StageCost high = at(std::size_t{1} << 30U);
    const auto of = [](double growth) { return std::log(growth) / std::log(1.5); };
    return std::array{
        of(high.mean.elements / low.mean.elements), of(high.mean.messages / low.mean.messages),
        of(high.mean.operations / low.mean.operations), of(ratio(high.latency, low.latency))};
  };
  // The bills have degrees 4, 2, 5 and 1 in q, and q is about linear in log n.
  const auto is_polylog = [](const std::array<double, 4>& k) {
    return k[0] <= 4.5 && k[1] <= 2.5 && k[2] <= 5.5 && k[3] <= 1.5;
  };
  Finding finding{Evidence::computed, true, {}, 4, {Ideal::quorums}};
  const auto paper = exponents(Seating::paper);
  const std::string computed = fmt::format(
      "by the model, with m = n, t = n/10 and planned quorums, from n = 2^20 to 2^30: elements, "
      "messages, multiplications and latency grow as log^k n with k = {:.1f}",
      fmt::join(paper, ", "));
  finding.require(is_polylog(paper) && is_polylog(exponents(Seating::lean)), computed);
  finding.conclude(computed);
  finding.controls.push_back({"the flat seating", !is_polylog(exponents(Seating::flat))});
  return finding;
}

}  // namespace

Scenario all_honest(Scenario s) {
  s.conditions.corrupt.clear();
  s.conditions.attack.clear();
  s.conditions.prime = default_prime;
  return s;
}

bool fits_the_model(const Scenario& s, const Layout& layout) {
  const std::size_t n = s.conditions.n;
  const RunReport run = evaluate(s, {.layout = layout}).report;
  return run.meter == predict_meter(s.circuit, n, s.method(), s.quorums()) &&
         run.cost.latency ==
             predict_costs(Census::of(s.circuit, n, s.method()), n, s.quorum_size, s.method())
                 .front()
                 .latency;
}

Check party_load_check() {
  return {"party-load", [](const Effort& e) { return party_load(e, Network::sync); }};
}
Check async_party_load_check() {
  return likely("async-party-load", [](const Effort& e) { return party_load(e, Network::async); });
}
Check building_model_check() { return {"building-model", building_model}; }
Check cost_model_check() { return {"cost-model", cost_model}; }
Check polylog_factor_check() { return {"polylog-factor", polylog_factor}; }

Claim lemma_8() {
  return {
      "lemma-8",
      "Each party sends about m/n + sqrt(n) messages",
      {party_load_check(), async_party_load_check(), cost_model_check(),

       async_cost_model_check(), async_attack_costs_check(),

       dispute_control_check(),

       polylog_factor_check(), building_costs_check(), handoff_traffic_check()},
      {checked("given the quorums, each party sends about m/n messages",
               "runs at q = 4 in both networks, attacks at q = 9, and the model up to n = 2^30",
               "party-load async-party-load async-attack-costs polylog-factor"),
       unchecked("the quorums add about sqrt(n) messages",
                 "measured only at scaled sizes and t = n/50", "building-costs handoff-traffic")}};
}

}  // namespace qmpc
