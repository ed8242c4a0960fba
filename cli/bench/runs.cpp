#include <benchmark/benchmark.h>

#include "adversaries/bad_confirmations.hpp"
#include "adversaries/scheduler.hpp"
#include "impl/blocks/async/aba.hpp"
#include "properties/costs/sweep.hpp"
#include "properties/engine/correctness.hpp"
#include "runs/evaluation.hpp"

namespace qmpc {

namespace {

// Says something short to everybody, a fixed number of times, whenever it has heard them all.
class Chatterer final : public Process {
 public:
  static constexpr std::size_t parties = 32;
  explicit Chatterer(PartyId id) : id_(id) {}
  void receive(Round /*sent*/, Envelope&& /*envelope*/) override { ++heard_; }
  void step(Round /*now*/, Outbox& outbox) override {
    if (said_ == times || heard_ < said_ * parties) return;
    ++said_;
    const Payload payload = encode(Decided{true});
    for (std::size_t to = 1; to <= parties; ++to)
      outbox.post({id_, PartyId(to), {}, {}, {}, payload}, {});
  }
  [[nodiscard]] Round wake() const override { return said_ == times ? never : said_; }

 private:
  static constexpr std::size_t times = 200;
  PartyId id_;
  std::size_t heard_ = 0;
  std::size_t said_ = 0;
};

std::int64_t chatter(auto& network) {
  std::deque<Chatterer> parties;
  for (const PartyId id : everybody(Chatterer::parties))
    network.attach(id, parties.emplace_back(id));
  return static_cast<std::int64_t>(network.run().messages_total);
}

void sync_messages(benchmark::State& state) {
  const Field field;
  std::int64_t messages = 0;
  while (state.KeepRunning()) {
    Puppeteer nobody(field, {}, {}, 1);
    SyncNetwork network(Chatterer::parties, {}, nobody);
    messages += chatter(network);
  }
  state.SetItemsProcessed(messages);
}

void async_messages(benchmark::State& state) {
  std::int64_t messages = 0;
  while (state.KeepRunning()) {
    Scheduler scheduler({}, {}, 1, 1, 1);
    AsyncNetwork network(Chatterer::parties, {}, scheduler);
    messages += chatter(network);
  }
  state.SetItemsProcessed(messages);
}

// Multiplications under attack, in layers of 32. The argument is the number of gates.
void gates(benchmark::State& state, SweepPoint point) {
  point.gates = static_cast<std::size_t>(state.range(0));
  point.depth = point.gates / 32;
  point.adversary = "random";
  const Scenario scenario = point.scenario();
  while (state.KeepRunning()) {
    if (!evaluate(scenario).faults.empty()) state.SkipWithError("the run differs from the spec");
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

void scenarios(benchmark::State& state, const Family& family) {
  constexpr std::int64_t trials = 50;
  while (state.KeepRunning()) {
    if (check_family(family, trials, 1).search.counterexample)
      state.SkipWithError("a property failed");
  }
  state.SetItemsProcessed(state.iterations() * trials);
}

// All of a dealer's searches in one AVSS. The argument is q.
void star(benchmark::State& state) {
  const auto q = static_cast<std::size_t>(state.range(0));
  const Committee committee{q, threshold::async_block_tolerated(q)};
  while (state.KeepRunning()) {
    ConfirmationGraph graph(q);
    if (!confirm_badly(graph, committee, [&] { return find_star(graph, committee).has_value(); }))
      state.SkipWithError("no star was found");
  }
}

BENCHMARK(star)->Arg(161);
BENCHMARK(sync_messages);
BENCHMARK(async_messages);
BENCHMARK_CAPTURE(gates, sync_lean, SweepPoint{.t = 3})->Arg(320)->Arg(3200);
BENCHMARK_CAPTURE(gates, sync_paper, SweepPoint{.t = 3, .seating = Seating::paper})
    ->Arg(64)
    ->Arg(640);
BENCHMARK_CAPTURE(gates, sync_flat, SweepPoint{.t = 3, .seating = Seating::flat})
    ->Arg(640)
    ->Arg(6400);
BENCHMARK_CAPTURE(gates, async_lean, SweepPoint{.n = 24, .t = 2, .q = 9, .network = Network::async})
    ->Arg(64)
    ->Arg(640);
BENCHMARK_CAPTURE(scenarios, vss, Family{"vss-share"});
BENCHMARK_CAPTURE(scenarios, mpc, Family{.schedules = {Schedule::pipelined}});
BENCHMARK_CAPTURE(scenarios, avss, async_family("vss-share", 5, 9));

}  // namespace

}  // namespace qmpc
