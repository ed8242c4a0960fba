// How often the two common coins are common, and how many of them an agreement needs.

#include "impl/blocks/async/aba.hpp"
#include "properties/blocks/checks.hpp"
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

// Whether each bit is common in some toss under this one attack. A fair coin fails that with a
// chance below 2 (3/4)^80.
bool comes_up_both_ways(const Scenario& s, const Flaw& flaw = {}) {
  const Field field(s.conditions.prime);
  std::set<Element> common;
  for (std::size_t toss = 0; toss < 80 && common.size() < 2; ++toss) {
    SeededTape tape(field, Stream(s.conditions.seed, "coin", toss));
    Checked checked;
    with_flaw(flaw, tape, [&](World::Probes probes) {
      probes.coin_tape = probes.honest_tape;
      checked = check(s, probes);
    });
    if (!checked.faults.empty()) return false;
    const Values bit = checked.outputs.begin()->second;
    if (std::ranges::all_of(checked.outputs, [&](const auto& own) { return own.second == bit; }))
      common.insert(bit.front());
  }
  return common.size() == 2;
}

Finding unfixed_coins(const Effort& effort) {
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::quorums}};
  const Family oblivious{.subject = "coin", .max_q = 5, .small_fields = false};
  const Family asynchronous{
      .subject = "coin", .min_q = 5, .max_q = 5, .small_fields = false, .network = Network::async};
  for (const auto& [family, trials] : {std::pair(oblivious, 1500U), {asynchronous, 150U}}) {
    const Search found = search(
        family, effort.trials(trials), effort.seed,
        [](const Scenario& s) { return comes_up_both_ways(s); }, !effort.hurried);
    finding.trials += found.trials;
    if (found.counterexample)
      finding.fail(Failure::fault, "an adversary fixes the coin, or breaks its toss",
                   found.counterexample);
  }
  finding.conclude("no generated adversary keeps either coin from coming up both ways; " +
                   zero_failure_bound(finding.trials));
  finding.controls.push_back(
      {"honest secrets that are all 0",
       !comes_up_both_ways(Example{.subject = "coin"}.scenario(), flaws::zero_masks())});
  return finding;
}

// At one seat: the coins of an agreement's first rounds are tossed before anybody votes.
class EarlyCoins final : public AsyncToolbox {
 public:
  EarlyCoins(const Channel& me, const Committee& committee) {
    for (std::size_t phase = 1; phase < 32; phase += 2)
      tossed_[me.child(phase).number()] = &AsyncToolbox::coin(me.child(phase), committee);
  }
  Future<bool>& coin(const Channel& me, const Committee& committee) override {
    return tossed_.contains(me.number()) ? *tossed_.at(me.number())
                                         : AsyncToolbox::coin(me, committee);
  }

 private:
  std::map<std::uint64_t, Future<bool>*> tossed_;
};

Finding coin_steering(const Effort& effort) {
  const std::size_t runs = effort.trials(100);
  Finding finding{Evidence::sampled};
  std::size_t most = 0;
  for (const Committee& committee : {Committee{5, 1}, Committee{6, 1}, Committee{9, 2}}) {
    const std::size_t some = committee.f == 1 ? runs : runs / 5;
    const auto tail = aba_coin_tail(committee, {"coin-aware"}, some, effort.seed);
    finding.require(!tail.empty() && is_geometric(tail, some),
                    fmt::format("q = {}: up to {} coins", committee.size, tail.size()));
    finding.trials += some;
    most = std::max(most, tail.size());
  }
  finding.conclude(
      fmt::format("q = 5, 6 and 9 with split inputs, against `coin-aware`: at most {} coins, and "
                  "no more runs than (3/4)^k need more than k (limits wrong with chance 1e-6)",
                  most));
  if (effort.hurried) return finding;
  const auto control = [&](const char* name, const Committee& committee, std::size_t some,
                           bool early) {
    std::vector<std::size_t> tail;
    const bool caught = effort.in_some_run(40, [&](std::uint64_t seed) {
      tail = aba_coin_tail(committee, {"coin-aware"}, some, seed, early);
      return !is_geometric(tail, some);
    });
    const auto blind = aba_coin_tail(committee, {"split-votes"}, some, effort.seed, early);
    finding.controls.push_back(
        {name, caught,
         fmt::format("up to {} coins, and {} for an adversary that ignores them", tail.size(),
                     blind.size())});
  };
  control("votes that are not bound when the coin opens, as at q = 3f + 1", {4, 1}, 3, false);
  control("coins that open before the votes", {5, 1}, 10, true);
  return finding;
}

}  // namespace

const Check coins_check{"coins", coins};
const Check unfixed_coins_check{"unfixed-coins", unfixed_coins};
const Check coin_steering_check{"coin-steering", coin_steering};

std::vector<std::size_t> aba_coin_tail(const Committee& committee, const Names& adversaries,
                                       std::size_t runs, std::uint64_t seed, bool early_coins) {
  const Field field;
  const std::size_t q = committee.size;
  std::vector<std::size_t> tail;
  for (std::size_t run = 0; run < runs; ++run) {
    Conditions conditions{default_prime,
                          q,
                          {},
                          attack_named(adversaries[run % adversaries.size()]),
                          {},
                          seed * runs + run,
                          Network::async};
    for (std::size_t k = 0; k < committee.f; ++k) conditions.corrupt.emplace(q - k);
    std::size_t coins = 0;
    std::vector<bool> decisions;
    const auto count_coins = [&](Round /*depth*/, const Envelope& e) {
      const auto entered = decode<Entered>(field, e.payload);
      if (entered && conditions.honest(e.from) && entered->phase % 2 == 1)
        coins = std::max<std::size_t>(coins, entered->phase / 2 + 1);
    };
    const auto start = [&](const Channel& me, AsyncToolbox& tools) {
      AsyncAgreement& aba =
          (early_coins ? me.make<EarlyCoins>(me, committee) : tools).aba(me, committee);
      if (me.id().value() < q - committee.f)
        aba.decision.then([&] { decisions.push_back(aba.decision.get()); });
      aba.propose(me.id().value() % 2 == 0);
    };
    run_seats(conditions, start, count_coins);
    const bool gave_up = coins == threshold::max_coins;
    ensure(gave_up || decisions == std::vector<bool>(q - committee.f, decisions.at(0)),
           "ABA ends, and agrees");
    tail.resize(std::max(tail.size(), coins));
    for (std::size_t k = 0; k < coins; ++k) ++tail[k];
  }
  return tail;
}

bool is_geometric(const std::vector<std::size_t>& tail, std::size_t runs) {
  double allowed = 1;
  return std::ranges::all_of(tail, [&](std::size_t count) {
    return confidence_limits(count, runs).low <=
           std::exchange(allowed, allowed * (1 - spec::coin_fairness));
  });
}

}  // namespace qmpc
