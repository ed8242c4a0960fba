// Theorem 2 for a run as a whole: its views, the order of its stages, and its start.

#include "adversaries/simulators/async_mpc.hpp"
#include "impl/hybrid/ideal_quorums.hpp"
#include "impl/paper/async/whole_party.hpp"
#include "properties/paper/mpc/statements.hpp"

namespace qmpc {
namespace {

Example in_async_quorums() { return {.n = 9, .q = 9, .corrupt = {2}, .network = Network::async}; }

Finding async_mpc_views(const Effort& effort) {
  Example layers = in_async_quorums();
  layers.circuit = three_gates();
  Example copy = in_async_quorums();
  copy.circuit = {Domain::field, {1}, {}, {{WireId(0)}}};
  ViewCheck check(Evidence::exact, effort);
  check.against(in_async_quorums(),
                effort.deep ? Names{"random", "starve", "wrong-share", "twins"} : Names{"random"});
  if (effort.deep)
    check.against(layers, {"bad-dealer"}).rejects(in_async_quorums(), flaws::degree_too_low());
  return check.rejects(copy, flaws::zero_masks()).done();
}

// Keeps back everything of the first party's input, and looks out for shares of an output.
struct LastWord final : CustomAdversary {
  void see(Round /*now*/, const Envelope& e) override {
    early = early || (e.instance.stage == Stage::output && !input_begun);
  }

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
void outputs_wait_for_all_inputs(Finding& finding, const Effort& effort) {
  Example e = in_async_quorums();
  e.seed = effort.seed;
  e.circuit.outputs = {{WireId(1)}, {WireId(2)}};
  e.corrupt = {1};
  const auto opens_early = [&](AsyncToolbox* tools) {
    LastWord adversary;
    const Tap tap = [&](Round, const Envelope& m) {
      adversary.input_begun = adversary.input_begun || m.instance == InstanceId{Stage::input, 1};
    };
    finding.expect(evaluate(e.scenario(), {.tap = tap, .async_tools = tools, .custom = &adversary})
                       .faults.empty());
    return adversary.early;
  };
  EagerOutputs eager;
  finding.expect(!opens_early(nullptr));
  finding.controls.push_back(
      {"outputs that open as soon as they are computed", opens_early(&eager)});
  Scenario monitored = e.scenario();
  monitored.conditions.monitored = true;
  LastWord adversary;
  finding.controls.push_back(
      {"the same, as the monitor sees it",
       !evaluate(monitored, {.async_tools = &eager, .custom = &adversary}).faults.empty()});
}

Scenario with_real_quorums(Sizes sizes, std::size_t n, Attack attack, std::uint64_t seed) {
  Scenario s = Example{.n = n,
                       .q = 9,
                       .corrupt = {7},
                       .attack = std::move(attack),
                       .circuit = three_gates(),
                       .seed = seed,
                       .network = Network::async}
                   .scenario();
  s.conditions.idealised.clear();
  s.conditions.sizes = sizes;
  return s;
}

struct Reader final : Handler {
  void handle(SeatId /*from*/, const Payload& /*payload*/) override { ++count; }
  std::size_t count = 0;
};

void early_notes_take_bounded_room_and_are_read_later(Finding& finding) {
  const Field field;
  SeededTape tape(field, Stream(1, "late party"));
  const auto all = std::make_shared<Roster>(everybody(9));

  Future<Values> string;
  Reader reader;
  const WholeParty::Program program{
      [&](AsyncParty& party) {
        return WholeParty::Building{party.settle({Stage::quorums, 0}, all, SeatId(0)), &string};
      },
      [&](PartyId, const Values&) { return PartySet(all->begin(), all->end()); },
      [&](AsyncParty& party, const Values&) {
        party.settle({Stage::count, 0}, all, SeatId(0)).listen(reader);
      },
      50};
  WholeParty party(PartyId(1), {&field, &tape, &tape}, {&field, &tape, &tape}, program);
  Discard sink;
  // After 50 notes from its own seat, the sender claims ever new seats and channels.
  const auto flood = [&](std::size_t from, InstanceId instance, const Relay& note) {
    for (std::size_t k = 0; k < 1000; ++k) {
      const SeatId seat(k < 50 ? from - 1 : k);
      party.receive(0,
                    {PartyId(from), party.id(), instance, seat, {}, encode(note), k < 50 ? 1 : k});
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
  string.set({});
  party.step(0, sink);
  finding.expect(reader.count == 100 && party.kept() == 0);
}

void runs_have_no_barrier(Finding& finding, const Effort& effort) {
  a_straggler_joins_late_and_misses_nothing(Sizes::printed, finding, effort);
  whoever_talk_are_neighbours({}, finding, effort);
}

}  // namespace

const Check async_mpc_views_check =
    testable({"async-mpc-views", async_mpc_views},
             {Judge::exact_views, {async_family("mpc", 9, 9, 1)}, {"zero-masks"}});
const Check no_barrier_check = cases_of(
    "no-barrier",
    "a party that is held in Build-Quorums, the room for early messages, whom a party greets, "
    "and an output that is ready before another input",
    {runs_have_no_barrier, early_notes_take_bounded_room_and_are_read_later,
     outputs_wait_for_all_inputs});

// The others send thousands of messages of the MPC before the straggler hears any of Build-Quorums.
void a_straggler_joins_late_and_misses_nothing(Sizes sizes, Finding& finding,
                                               const Effort& effort) {
  finding.expect(effort.in_some_run(30, [&](std::uint64_t seed) {
    const Scenario s =
        with_real_quorums(sizes, 12, {{Tactic::stragglers}, {Tactic::wrong_border}}, seed);
    std::size_t ahead = 0;
    bool woken = false;
    const Evaluation e = evaluate(s, {.tap = [&](Round, const Envelope& m) {
                                    const bool building = builds_quorums(m.instance.stage);
                                    woken = woken || (building && m.to == PartyId(1));
                                    ahead += !building && !woken ? 1 : 0;
                                  }});
    finding.expect(e.faults.empty());
    return e.report.deviations.total > 0 && ahead > 1000;
  }));
}

// A message waits until its receiver has greeted the sender, and a party greets its neighbours.
// Among a dozen parties everybody is one, so this takes many parties in small quorums.
void whoever_talk_are_neighbours(std::vector<std::optional<PartyId>> receivers, Finding& finding,
                                 const Effort& effort) {
  constexpr std::size_t n = 200;
  Circuit circuit{Domain::field, std::vector<std::size_t>(n, 1), {}, {}};
  circuit.gates = {gates::add(WireId(60), WireId(110))};
  circuit.outputs = {{WireId(150)}, {WireId(180)}, {WireId(n)}};
  circuit.receivers = std::move(receivers);
  const Scenario s =
      Example{
          .n = n, .corrupt = {}, .circuit = circuit, .seed = effort.seed, .network = Network::async}
          .scenario();
  const Quorums quorums = ideal_quorums(n, 4, {}, 0, Stream(effort.seed, "neighbours"));
  const MpcSetup setup = setup_of(s, Blocks(), quorums);
  std::set<std::pair<PartyId, PartyId>> pairs;
  const Tap note = [&](Round, const Envelope& e) {
    if (e.instance != InstanceId{Stage::count, 0}) pairs.emplace(e.from, e.to);
  };
  finding.expect(evaluate(s, {.tap = note, .quorums = &quorums}).faults.empty() &&
                 pairs.size() < n * n / 2);
  std::map<PartyId, PartySet> greeted;
  for (const PartyId party : everybody(n)) greeted[party] = setup.neighbours(party);
  const auto all_have_greeted = [&] {
    return std::ranges::all_of(pairs, [&](const auto& pair) {
      const auto& [from, to] = pair;
      return from == to || (greeted[from].contains(to) && greeted[to].contains(from));
    });
  };
  finding.expect(all_have_greeted());
  finding.expect(std::ranges::all_of(greeted, [&](const auto& entry) {
    return entry.second.size() < 2 * n / 3 &&
           std::ranges::all_of(
               entry.second, [&](PartyId to) { return greeted[to].contains(entry.first); });
  }));
  greeted[PartyId(50)].clear();
  finding.controls.push_back({"a party that greets nobody", !all_have_greeted()});
}

const Check whole_async_outputs_check =
    outputs_of("whole-async-outputs", whole_async_runs(Sizes::printed), 200);
}  // namespace qmpc
