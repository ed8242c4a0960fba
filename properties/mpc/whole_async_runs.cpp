// Theorem 2 for a run as a whole: its views, the order of its stages, and its start.

#include "adversaries/simulators/async_mpc.hpp"
#include "impl/async/whole_party.hpp"
#include "properties/mpc/statements.hpp"

namespace qmpc {
namespace {

Example in_async_quorums() { return {.n = 9, .q = 9, .corrupt = {2}, .network = Network::async}; }

Finding async_mpc_views(const Effort& effort) {
  const Example flat{.n = 5,
                     .q = 5,
                     .corrupt = {2},
                     .seating = Seating::flat,
                     .circuit = three_gates(),
                     .network = Network::async};
  Example layers = in_async_quorums();
  layers.circuit = three_gates();
  ViewCheck check(Evidence::exact, effort);
  check.against(flat, async_adversaries(effort, {"random", "starve"}))
      .against(in_async_quorums(),
               effort.deep ? Names{"random", "starve", "wrong-share", "twins"} : Names{"random"});
  if (effort.deep)
    check.against(layers, {"bad-dealer"}).rejects(in_async_quorums(), flaws::degree_too_low());
  return check.rejects(flat, flaws::zero_masks())
      .rejects_another_input("a simulator that is told of another input", flat)
      .done();
}

// Keeps back everything of the first party's input, and looks out for shares of an output.
struct LastWord final : Meddler {
  void see(Round /*now*/, const Envelope& e) override {
    early = early || (e.instance.stage == Stage::output && !input_begun);
  }
  std::vector<Envelope> replace(Round /*now*/, const Envelope& intended) override {
    return {intended};
  }
  std::vector<Envelope> speak(Round /*now*/) override { return {}; }
  bool holds_back(const Sighting& message) override {
    return message.instance == InstanceId{Stage::input, 1};
  }
  bool input_begun = false;
  bool early = false;
};

struct EagerOutputs final : AsyncToolbox {
  Task<std::vector<Share>> shares_to_open(Channel /*me*/, Committee /*quorum*/,
                                          Occurrence& /*settled*/,
                                          std::vector<Share> shares) override {
    co_return shares;
  }
};

// One output is the second party's input, which the first would like to know before its own.
void outputs_wait_for_all_inputs(Finding& finding) {
  Example e = in_async_quorums();
  e.circuit.outputs = {{WireId(1)}, {WireId(2)}};
  e.corrupt = {1};
  const auto opens_early = [&](AsyncToolbox* tools) {
    LastWord adversary;
    const Tap tap = [&](Round, const Envelope& m) {
      adversary.input_begun = adversary.input_begun || m.instance == InstanceId{Stage::input, 1};
    };
    finding.expect(evaluate(e.scenario(), {.tap = tap, .async_tools = tools, .meddler = &adversary})
                       .faults.empty());
    return adversary.early;
  };
  EagerOutputs eager;
  finding.expect(!opens_early(nullptr));
  finding.controls.push_back(
      {"outputs that open as soon as they are computed", opens_early(&eager)});
}

Scenario with_real_quorums(Sizes sizes, std::size_t n, Attack attack) {
  Scenario s = Example{.n = n,
                       .q = 9,
                       .corrupt = {7},
                       .attack = std::move(attack),
                       .circuit = three_gates(),
                       .network = Network::async}
                   .scenario();
  s.conditions.idealised.clear();
  s.conditions.sizes = sizes;
  return s;
}

// The others send thousands of messages of the MPC before the straggler hears any of Build-Quorums.
void a_straggler_joins_late_and_misses_nothing(Finding& finding) {
  for (const Sizes sizes : {Sizes::certified, Sizes::printed}) {
    const Scenario s = with_real_quorums(sizes, 12, {{Tactic::stragglers}, {Tactic::wrong_border}});
    std::size_t ahead = 0;
    bool woken = false;
    const Evaluation e = evaluate(s, {.tap = [&](Round, const Envelope& m) {
                                    const bool building = builds_quorums(m.instance.stage);
                                    woken = woken || (building && m.to == PartyId(1));
                                    ahead += !building && !woken ? 1 : 0;
                                  }});
    finding.expect(e.faults.empty() && e.report.deviations.total > 0 && ahead > 1000);
  }
}

struct Sink final : Outbox {
  void post(Envelope&& /*envelope*/, const Origin& /*origin*/) override {}
};

void early_messages_take_bounded_room(Finding& finding) {
  const Field field;
  SeededTape tape(field, Stream(1, "late party"));
  Future<Element> never_set;
  const auto build = [&](AsyncParty& party) {
    return WholeParty::Building{
        party.settle({Stage::quorums, 0}, std::make_shared<Roster>(everybody(9)), SeatId(0)),
        &never_set};
  };
  const WholeParty::Program program{build, {}, {}, 50};
  WholeParty party(PartyId(1), {&field, &tape, &tape}, {&field, &tape, &tape}, program);
  const auto flood = [&](std::size_t from, InstanceId instance, const Relay& note) {
    Sink sink;
    for (std::size_t k = 0; k < 1000; ++k) {
      party.receive(0, {PartyId(from), party.id(), instance, SeatId(k), {}, encode(note), k});
      party.step(0, sink);
    }
    return party.kept();
  };
  const Relay flag{{}, {1, 1U << 20U}};
  finding.expect(flood(2, {Stage::gate, 1}, flag) == 0);
  finding.expect(flood(2, {Stage::count, 0}, {Values(100), {}}) == 0);
  finding.expect(flood(2, {Stage::count, 0}, flag) == 50);
  // One sender cannot use up the room of another.
  finding.expect(flood(3, {Stage::count, 0}, flag) == 100);
}

}  // namespace

Check async_mpc_views_check() { return {"async-mpc-views", async_mpc_views}; }

Check no_barrier_check() {
  return cases_of("no-barrier",
                  "a party that is held in Build-Quorums, the room for early messages, and an "
                  "output that is ready before another input",
                  {a_straggler_joins_late_and_misses_nothing, early_messages_take_bounded_room,
                   outputs_wait_for_all_inputs});
}

Check whole_async_outputs_check() {
  return outputs_of("whole-async-outputs",
                    {.min_q = 9,
                     .max_q = 9,
                     .max_gates = 2,
                     .network = Network::async,
                     .parties = 12,
                     .sizes = Sizes::certified},
                    8);
}

}  // namespace qmpc
