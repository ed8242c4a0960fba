#include "impl/async/aba.hpp"
#include "properties/mpc/statements.hpp"
#include "spec/functionalities/ba.hpp"

namespace qmpc {
namespace {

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

// Entry k counts the runs of ABA, at q = 5, in which some honest seat tossed more than k coins.
std::vector<std::size_t> aba_coin_tail(std::size_t runs, std::uint64_t seed) {
  const Field field;
  std::vector<std::size_t> tail;
  for (std::size_t run = 0; run < runs; ++run) {
    const Conditions conditions{default_prime,
                                5,
                                {PartyId(5)},
                                attack_named(run % 2 == 0 ? "steer-coin" : "split-votes"),
                                {},
                                seed * runs + run,
                                Network::async};
    std::size_t coins = 0;
    std::vector<bool> decisions;
    const auto count_coins = [&](Round /*depth*/, const Envelope& e) {
      const auto entered = decode<Entered>(field, e.payload);
      if (entered && conditions.honest(e.from) && entered->phase % 2 == 1)
        coins = std::max<std::size_t>(coins, entered->phase / 2 + 1);
    };
    run_seats(
        conditions,
        [&](const Channel& me, AsyncToolbox& tools) {
          AsyncAgreement& aba = tools.aba(me, {5, 1});
          if (me.id() != SeatId(4))
            aba.decision.then([&] { decisions.push_back(aba.decision.get()); });
          aba.propose(me.id().value() % 2 == 0);
        },
        count_coins);
    ensure(decisions == std::vector<bool>(4, decisions.at(0)), "ABA ends, and agrees");
    tail.resize(std::max(tail.size(), coins));
    for (std::size_t k = 0; k < coins; ++k) ++tail[k];
  }
  return tail;
}

Demonstration restart_trick(const Effort& effort) {
  const std::size_t runs = effort.trials(400);
  const std::vector<std::size_t> tail = aba_coin_tail(runs, effort.seed);
  bool geometric = !tail.empty();
  double allowed = 1;
  for (const std::size_t count : tail) {
    geometric = geometric && confidence_limits(count, runs).low <= allowed;
    allowed *= 1 - spec::coin_fairness;
  }
  // log N tries that each fail with chance 1/2 all fail with chance 1/N.
  constexpr double seats = 3 * 161;
  constexpr double gates = 1024;
  return {gates / seats > 1,
          fmt::format("no party has a clock to abandon a try by; and at n = m = 1024, q = 161, log "
                      "N tries give a union bound of {:.1f}",
                      gates / seats),
          geometric,
          fmt::format(
              "no restart is needed: of {} runs of ABA under attack, those with more than k = 0, "
              "1, ... coins number {}, 0, which is within (3/4)^k",
              runs, fmt::join(tail, ", "))};
}

}  // namespace

Claim theorem_2() {
  return {
      "theorem-2",
      "Asynchronous MPC for t < n/8, and its costs",
      {async_mpc_outputs_check(),
       starved_inputs_check(),
       async_outputs("async-ba-outputs", "ba", 5, 60),
       async_outputs("quorum-ba-outputs", "quorum-ba", 9, 200),
       {"coins", coins},
       async_thresholds_check(),
       async_party_load_check(),
       async_latency_check(),
       input_messages_check(),
       handoff_traffic_check()},
      Verdict::holds_with_repair,
      "given good quorums, with the repairs of Lemmas 1 to 9. Its costs are measured at a fixed "
      "quorum size, and have no model",
      {{"restart-trick", "Section 4.2.2", restart_trick, 14}}};
}

}  // namespace qmpc
