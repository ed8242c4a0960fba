#include "impl/blocks/sync/vss_messages.hpp"
#include "properties/paper/costs/statements.hpp"
#include "runs/formats/request.hpp"

namespace qmpc {
namespace {

// The paper's factor in Lemma 8 is polylog(n), which for a fixed q is a constant. Asynchronously
// the count tree adds a term in log n, so the limit is wider there.
Finding party_load(const Effort& effort, Network network) {
  const double limit = network == Network::sync ? 2 : 3;
  const std::size_t smallest = 16;
  const std::size_t largest = effort.deep ? 4096 : 256;
  const auto load = [&](std::size_t n, std::size_t gates_each, const Layout& layout) {
    const SweepPoint point{
        .n = n, .gates = gates_each * n, .network = network, .seed = effort.seed};
    const Evaluation run = evaluate(as_printed(point), {.layout = layout});
    ensure(run.faults.empty(), "an honest run is right");
    return run.report.cost;
  };
  const Cost base = load(smallest, 1, {});
  const auto growth = [&](std::size_t n, std::size_t gates_each, const Layout& layout = {}) {
    const Cost cost = load(n, gates_each, layout);
    return std::max({ratio(cost.elements_max, base.elements_max),
                     ratio(cost.messages_max, base.messages_max),
                     ratio(cost.operations_max, base.operations_max)}) /
           real(gates_each);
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
  const auto exponents = [](Seating seating, bool planned = true) {
    const auto at = [&](std::size_t n) {
      const std::size_t q = planned ? planned_quorum_size(n, n / 10, Network::sync) : n / 1024;
      return predict_costs(Profile::of_layers(n, n, 4), n, q,
                           {seating, Cmpc::bgw, {}, Schedule::printed})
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
  finding.controls.push_back(
      {"quorums of n/1024 seats", !is_polylog(exponents(Seating::lean, false))});
  return finding;
}

// The rounds in which an honest dealer has to answer complaints, on a circuit of so many layers.
std::size_t rounds_of_answers(std::size_t layers, const Attack& attack, std::uint64_t seed,
                              const World::Probes& given = {}) {
  Circuit squares{Domain::field, {1}, {}, {{WireId(layers)}}};
  for (std::size_t k = 0; k < layers; ++k)
    squares.gates.push_back(gates::multiply(WireId(k), WireId(k)));
  const Scenario s = Example{.subject = "cmpc",
                             .n = 7,
                             .q = 7,
                             .corrupt = {2, 5},
                             .attack = attack,
                             .circuit = squares,
                             .seed = seed}
                         .scenario();
  const Field field;
  std::set<Round> rounds;
  World::Probes probes = given;
  probes.tap = [&](Round now, const Envelope& e) {
    const auto said = decode<Announcement>(field, e.payload);
    if (said && said->value.tag() == tag_of<Answer> && s.conditions.honest(e.from))
      rounds.insert(now);
  };
  return check(s, probes).faults.empty() ? rounds.size() : layers;
}

Finding dispute_control(const Effort& effort) {
  constexpr std::size_t layers = 12;
  const Attack attack = attack_named("false-complaint");
  Finding finding{Evidence::sampled};
  std::size_t most = 0;
  for (; finding.trials < effort.trials(10); ++finding.trials)
    most = std::max(most, rounds_of_answers(layers, attack, effort.seed_of(finding.trials)));
  finding.require(most > 0, "the attack causes no dispute");
  finding.require(most <= 4, fmt::format("honest dealers are disputed in {} layers", most));
  finding.conclude(fmt::format(
      "at q = 7, false complaints in each of {} layers are answered in at most {}", layers, most));
  const World::Probes forgiving{
      .before_run = [](PartyId, Process& party) { dynamic_cast<Party&>(party).hear_the_blamed(); }};
  finding.controls.push_back({"seats go on hearing those that they have blamed",
                              effort.in_some_run(30, [&](std::uint64_t seed) {
                                return rounds_of_answers(layers, attack, seed, forgiving) > 4;
                              })});
  return finding;
}

}  // namespace

Finding cost_model_of(Schedule schedule, const Effort& effort) {
  const Search sound =
      search({.max_q = 8, .seatings = {Seating::paper, Seating::lean}, .schedules = {schedule}},
             effort.trials(40), effort.seed,
             [](const Scenario& s) { return fits_the_model(all_honest(s)); });
  Finding finding{Evidence::sampled, true, {}, sound.trials, {Ideal::quorums}};
  if (sound.counterexample)
    finding.fail(Failure::fault, "a counter differs from the model",
                 all_honest(*sound.counterexample));
  // Numbers above 127 take a second byte.
  const SweepPoint large{.n = 300, .gates = 300, .seed = effort.seed, .schedule = schedule};
  finding.require(fits_the_model(large.scenario()), "a counter differs from the model at n = 300");
  const double gap = gap_of_means(large);
  finding.require(gap < 0.002, "the means for any n differ from a run");
  finding.conclude(fmt::format(
      "in generated honest runs at q = 4 to 8, every counter of every party and stage equals the "
      "model; {}. At n = 300 its means for random quorums are within {:.3f}% of a run",
      zero_failure_bound(sound.trials), 100 * gap));
  finding.controls.push_back(
      {"a tree with three children", !fits_the_model(as_printed({}), {.arity = 3})});
  Scenario attacked = as_printed({.t = 1, .adversary = "false-complaint"});
  finding.controls.push_back({"a run with disputes", !fits_the_model(attacked)});
  return finding;
}

const Check party_load_check{"party-load",
                             [](const Effort& e) { return party_load(e, Network::sync); }};
const Check async_party_load_check =
    likely("async-party-load", [](const Effort& e) { return party_load(e, Network::async); });
const Check cost_model_check{"cost-model",
                             [](const Effort& e) { return cost_model_of(Schedule::printed, e); }};
const Check polylog_factor_check{"polylog-factor", polylog_factor};

Claim lemma_8() {
  return Claim("lemma-8", "Each party sends about m/n + sqrt(n) messages")
      .checked("given the quorums, each party sends about m/n messages",
               "runs at q = 4 in both networks, attacks at q = 9, and the model up to n = 2^30",
               {party_load_check, async_party_load_check, async_attack_costs_check,
                polylog_factor_check})
      .unchecked("the quorums add about sqrt(n) messages",
                 "measured only at scaled sizes and t = n/50",
                 {building_costs_check, handoff_traffic_check})
      .supported_by(
          {cost_model_check, async_cost_model_check, {"dispute-control", dispute_control}});
}

}  // namespace qmpc
