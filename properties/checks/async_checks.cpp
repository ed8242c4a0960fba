#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "impl/circuits/builtins.hpp"
#include "impl/circuits/gates.hpp"
#include "impl/mpc/async_input.hpp"
#include "properties/checks/checks.hpp"
#include "properties/checks/view_check.hpp"
#include "properties/controls/flaws.hpp"
#include "properties/counting/tails.hpp"
#include "properties/proofs/broadcast_search.hpp"
#include "properties/proofs/theories.hpp"
#include "properties/runs/evaluation.hpp"
#include "properties/search/agreement_rounds.hpp"
#include "properties/search/family.hpp"
#include "properties/search/scripted.hpp"
#include "spec/functionalities/ba.hpp"

namespace qmpc {
namespace {

Example async_example(const char* subject, std::size_t q) {
  return {.subject = subject, .n = q, .q = q, .network = Network::async};
}

Names async_adversaries(const Effort& effort, const Names& usual) {
  return effort.deep ? every_adversary(Network::async) : usual;
}

Finding avss_views(const Effort& effort) {
  const Example e = async_example("vss-share", 5);
  return ViewCheck(Evidence::exact, effort)
      .against(e, every_adversary(Network::async))
      .against(async_example("vss-reconst", 5), {"wrong-share"})
      .rejects(low_degree, e, flaws::degree_too_low())
      .done();
}

Finding async_gen_rand_views(const Effort& effort) {
  const Example e = async_example("gen-rand", 5);
  return ViewCheck(Evidence::exact, effort)
      .against(e, async_adversaries(effort, {"random", "bad-dealer", "starve", "split-votes"}))
      .rejects(zero_mask, e, flaws::zero_masks())
      .rejects_one_seat_more(e)
      .done();
}

Finding acmpc_views(const Effort& effort) {
  const Example e = async_example("cmpc", 5);
  return ViewCheck(Evidence::exact, effort)
      .against(e, async_adversaries(effort, {"wrong-product", "starve-child"}))
      .rejects(zero_mask, e, flaws::zero_masks())
      .done();
}

Finding async_input_views(const Effort& effort) {
  const Example e = async_example("input", 9);
  return ViewCheck(Evidence::exact, effort)
      .against(e, async_adversaries(effort, {"random", "bad-dealer", "starve"}))
      .rejects(zero_mask, e, flaws::zero_masks())
      .rejects(low_degree, e, flaws::degree_too_low())
      .done();
}

Finding async_gadget_views(const Effort& effort) {
  const Example e = async_example("gadget", 9);
  Example copy = e;
  copy.circuit = Example::one_gate(gates::copy(WireId(0)));
  return ViewCheck(Evidence::exact, effort)
      .against(
          e, effort.deep ? Names{"random", "wrong-product", "starve-child"} : Names{"wrong-share"})
      .rejects(zero_mask, copy, flaws::zero_masks())
      .done();
}

Finding async_output_views(const Effort& effort) {
  const Example e = async_example("output", 9);
  ViewCheck check(Evidence::exact, effort);
  Scenario other = check.scenario_of(e);
  const Worlds honest(other);
  other.inputs[0][0] = Field().add(other.inputs[0][0], Element{1});
  return check.against(e, every_adversary(Network::async))
      .rejects("another output", default_prime, Worlds(other).real(), honest.ideal())
      .done();
}

Finding bracha_search(const Effort& /*effort*/) {
  const Exploration sound = explore_reliable_broadcast();
  Finding finding{Evidence::exhaustive, true, {}, sound.runs};
  finding.require(!sound.violation, sound.violation.value_or(""));
  finding.conclude(fmt::format(
      "q = 4 on bits, with a corrupt sender: every schedule, through up to {:.2g} joint states",
      sound.strategies));
  const auto violation = explore_reliable_broadcast(0).violation;
  finding.controls.push_back(
      {"thresholds for f = 0", violation.has_value(), violation.value_or("")});
  return finding;
}

constexpr std::array coin_attacks{"silent",      "random", "bad-dealer",
                                  "split-votes", "starve", "equivocate"};

// How often all honest seats got 0, and how often they all got 1.
using Tosses = std::array<std::size_t, 2>;

Tosses common_tosses(Network network, std::size_t attack, std::size_t tosses, const Effort& effort,
                     const Flaw& flaw = {}) {
  const std::size_t q = network == Network::sync ? 4 : 5;
  Tosses common{};
  const Field field;
  for (std::size_t toss = 0; toss < tosses; ++toss) {
    const Example e{.subject = "coin",
                    .n = q,
                    .q = q,
                    .attack = attack_named(coin_attacks.at(attack)),
                    .seed = (effort.seed * tosses + toss) * coin_attacks.size() + attack,
                    .network = network};
    SeededTape tape(field, Stream(e.seed, "coin"));
    with_flaw(flaw, tape, [&](const World::Probes& probes) {
      const Checked checked = check(e.scenario(), probes);
      const Values bit = checked.outputs.begin()->second;
      const auto same = [&](const auto& entry) { return entry.second == bit; };
      if (checked.faults.empty() && std::ranges::all_of(checked.outputs, same))
        ++common.at(bit.front().residue);
    });
  }
  return common;
}

Finding coins(const Effort& effort) {
  const std::size_t tosses = effort.deep ? 18000 : 1500;
  Finding finding{Evidence::sampled, true, {}, 2 * tosses, {Ideal::quorums}};
  const auto fair = [](const std::array<std::size_t, 2>& common, std::size_t trials) {
    return confidence_limits(std::ranges::min(common), trials, 1e-3).low >= spec::coin_fairness;
  };
  std::vector<std::string> rows;
  for (const Network network : {Network::sync, Network::async}) {
    Tosses common{};
    for (std::size_t attack = 0; attack < coin_attacks.size(); ++attack) {
      const std::size_t each = tosses / coin_attacks.size();
      const Tosses some = common_tosses(network, attack, each, effort);
      // The sum would hide a coin that fails under one attack alone.
      finding.require(confidence_limits(std::ranges::min(some), each).high >= spec::coin_fairness,
                      fmt::format("adversary {}: all 0 in {} and all 1 in {} of {}",
                                  coin_attacks.at(attack), some[0], some[1], each));
      common = {common[0] + some[0], common[1] + some[1]};
    }
    rows.push_back(fmt::format("{}: all 0 in {} and all 1 in {} of {}",
                               network == Network::sync ? "oblivious" : "asynchronous", common[0],
                               common[1], tosses));
    finding.require(fair(common, tosses), rows.back());
  }
  finding.conclude(
      fmt::format("{}; each rate is above 1/4 at 99.9% confidence", fmt::join(rows, "; ")));
  finding.controls.push_back(
      {"honest secrets that are all 0",
       !fair(common_tosses(Network::sync, 0, 300, effort, flaws::zero_masks()), 300)});
  return finding;
}

Round phase_king_latency(std::size_t q) {
  return check(Example{.subject = "ba", .n = q, .q = q}.scenario()).report.cost.latency;
}

Finding expected_rounds(const Effort& effort) {
  // A fair coin ends it with probability over 1/4, and a toss with its votes takes 17 rounds.
  constexpr int most_rounds = 5 * 17;
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::quorums}};
  std::vector<std::string> rows;
  for (const std::size_t q : {4U, 13U, 31U}) {
    const std::vector<std::size_t> rounds =
        feldman_micali_rounds(q, effort.trials(q == 31 ? 12 : 120), effort.seed);
    const double mean =
        std::accumulate(rounds.begin(), rounds.end(), 0.0) / static_cast<double>(rounds.size());
    finding.trials += rounds.size();
    rows.push_back(fmt::format("q = {}: {:.0f} on average over {} runs, against {}", q, mean,
                               rounds.size(), phase_king_latency(q)));
    finding.require(mean <= most_rounds, rows.back());
  }
  finding.conclude(
      fmt::format("rounds of Feldman-Micali with split votes, against the phase king's. {}",
                  fmt::join(rows, "; ")));
  finding.controls.push_back({"the phase king at q = 100", phase_king_latency(100) > most_rounds});
  return finding;
}

Finding starved_inputs(const Effort& effort) {
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::quorums}};
  Example e{.n = 17,
            .q = 9,
            .corrupt = {5, 11},
            .circuit = *builtin_circuit("sum", 17),
            .seed = effort.seed,
            .network = Network::async};
  std::size_t starved = 0;
  for (const std::string_view name :
       async_adversaries(effort, {"starve", "silent", "steer-coin"})) {
    e.attack = attack_named(name);
    const Evaluation run = evaluate(e.scenario());
    ++finding.trials;
    finding.require(run.faults.empty() && run.output.included_count >= 15,
                    fmt::format("adversary {}: |S| = {}", name, run.output.included_count));
    if (name == "starve") starved = 17 - run.output.included_count;
  }
  finding.require(starved > 0, "starving left no honest input out");
  finding.conclude(fmt::format(
      "n = 17, t = 2: |S| >= n - t in each run, and starving left out {} honest inputs; {}",
      starved, zero_failure_bound(finding.trials)));
  e.attack = attack_named("silent");
  Scenario bad = e.scenario();
  bad.corrupt_seats = 2;
  finding.controls.push_back({"f + 1 silent seats", !evaluate(bad).report.stalled.empty()});
  return finding;
}

Task<> cast_vote(InputVote& vote, bool bit, std::size_t& accepted) {
  const bool counts = co_await vote.cast(bit);
  if (counts) ++accepted;
}

// How many seats accept the input when the first `yes` vote for it, and f of those are starved.
std::size_t seats_accepting(std::size_t q, std::size_t yes, std::uint64_t seed) {
  const Committee quorum = Committee::of_quorum(q, Network::async);
  Conditions conditions{default_prime, q, {}, attack_named("starve"), {}, seed, Network::async};
  for (std::size_t k = 0; k < quorum.f; ++k) conditions.corrupt.emplace(q - k);
  std::size_t accepted = 0;
  run_seats(conditions, [&](const Channel& me, AsyncToolbox& tools) {
    auto& vote = me.make<InputVote>(me, tools, quorum, quorum.f);
    me.spawn(cast_vote(vote, me.id().value() < yes, accepted));
  });
  return accepted;
}

// An input that only corrupt seats have seen must lose, or the others would wait for it for ever.
// One that Thresh-Count has counted must win.
Finding input_vote(const Effort& effort) {
  Finding finding{Evidence::sampled};
  for (const std::size_t q : {9U, 12U, 17U}) {
    const std::size_t f = threshold::async_tolerated(q);
    finding.require(seats_accepting(q, 2 * f, effort.seed) == 0,
                    fmt::format("q = {}: 2f votes count an input", q));
    finding.require(seats_accepting(q, threshold::seven_eighths(q) - f, effort.seed) == q,
                    fmt::format("q = {}: a counted input loses", q));
    finding.trials += 2;
  }
  finding.conclude(
      "q = 9, 12 and 17: 2f votes lose, and the honest flags of a counted input win though f of "
      "them are starved; " +
      zero_failure_bound(finding.trials));
  finding.controls.push_back({"one honest flag fewer", seats_accepting(9, 6, effort.seed) == 0});
  return finding;
}

// The generator seldom brings this tactic together with a corrupt seat that can use it.
Check always_playing(const char* id, const char* subject, std::size_t q, Tactic tactic) {
  return outputs_of(id,
                    {.subject = subject,
                     .min_q = q,
                     .max_q = q,
                     .max_gates = 3,
                     .network = Network::async,
                     .always = {{tactic}}},
                    40);
}

Check async_outputs(const char* id, const std::string& subject, std::size_t q, std::size_t trials,
                    std::vector<Seating> seatings = {Seating::lean}) {
  const std::size_t spread = q == 5 ? 4 : 1;
  return outputs_of(id,
                    {.subject = subject,
                     .min_q = q,
                     .max_q = q + spread,
                     .seatings = std::move(seatings),
                     .max_gates = 3,
                     .network = Network::async},
                    trials);
}

}  // namespace

std::vector<Check> async_checks() {
  return {{"async-gadget-views", async_gadget_views},
          async_outputs("async-mpc-outputs", "mpc", 9, 12, {Seating::lean, Seating::flat}),
          {"bracha-search", bracha_search},
          {"acmpc-views", acmpc_views},
          {"async-input-views", async_input_views},
          {"async-gen-rand-views", async_gen_rand_views},
          {"coins", coins},
          {"expected-rounds", expected_rounds},
          {"starved-inputs", starved_inputs},
          async_outputs("async-gadget-outputs", "gadget", 9, 40),
          async_outputs("async-input-outputs", "input", 9, 60),
          async_outputs("async-cmpc-outputs", "cmpc", 5, 60),
          async_outputs("async-gen-rand-outputs", "gen-rand", 5, 100),
          async_outputs("async-ba-outputs", "ba", 5, 60),
          async_outputs("quorum-ba-outputs", "quorum-ba", 9, 200),
          async_outputs("async-vss-share-outputs", "vss-share", 5, 300),
          async_outputs("async-output-outputs", "output", 9, 100),
          outputs_of("feldman-micali-outputs", {"feldman-micali", 4, 10}, 300),
          always_playing("async-wrong-inputs", "cmpc", 5, Tactic::wrong_border),
          always_playing("async-non-bits", "input", 9, Tactic::non_bit),
          {"input-vote", input_vote},
          {"avss-views", avss_views},
          {"async-output-views", async_output_views},
          {"async-thresholds", [](const Effort&) { return prove_all(asynchronous_thresholds()); }}};
}

}  // namespace qmpc
