#include "runs/evaluation.hpp"

#include "adversaries/simulators/async_mpc.hpp"
#include "impl/paper/async/quorum_count.hpp"
#include "impl/paper/quorums/sizing.hpp"
#include "runs/groups.hpp"
#include "runs/recording.hpp"
#include "runs/transfer.hpp"
#include "runs/words.hpp"
#include "spec/functionalities/build_quorums.hpp"

namespace qmpc {
namespace {

// Nothing after the input stage is consulted.
spec::AsyncMpc::Choice committed_inputs(const Scenario& s,
                                        const std::vector<PartyResult>& results) {
  const Field field(s.conditions.prime);
  return settled_inputs(Emulation(field, s.conditions.corrupt), s.committee(), results);
}

Values on_bits(const IntegerCircuit& integers, const std::vector<Values>& inputs) {
  std::vector<std::uint64_t> numbers;
  for (const Values& bits : inputs) {
    std::uint64_t& number = numbers.emplace_back();
    for (std::size_t k = 0; k < bits.size(); ++k) number |= bits[k].residue << k;
  }
  Values wires;
  for (const std::uint64_t number : integers.evaluate(std::move(numbers))) {
    for (std::size_t k = 0; k < integers.type.width; ++k) wires.push_back({number >> k & 1U});
  }
  return wires;
}

// Each rank has filled in the results of its own parties.
void gather_results(Cluster* cluster, std::vector<PartyResult>& results) {
  if (cluster == nullptr) return;
  for (std::vector<PartyResult>& theirs : gather(cluster, results)) {
    for (std::size_t i = 0; i < results.size(); ++i) {
      if (theirs[i].output || !theirs[i].commitments.empty()) results[i] = std::move(theirs[i]);
    }
  }
}

// Each party's input, and the place for its result. Nobody reads a twin's result.
class InputsAndResults {
 public:
  InputsAndResults(const Scenario& s, const World& world, std::vector<PartyResult>& results)
      : scenario_(&s),
        world_(&world),
        results_(&results),
        for_twins_(s.conditions.has_twins() ? s.for_twins() : Scenario()) {}
  [[nodiscard]] Values input(PartyId party, bool twin) const {
    return (twin ? for_twins_ : *scenario_).input_of(party);
  }
  PartyResult& result(PartyId party, bool twin) {
    return twin ? twins_[party] : (*results_)[party.value()];
  }
  [[nodiscard]] Values input(const auto& party) const {
    return input(party.id(), world_->is_twin(party));
  }
  PartyResult& result(const auto& party) { return result(party.id(), world_->is_twin(party)); }

 private:
  const Scenario* scenario_;
  const World* world_;
  std::vector<PartyResult>* results_;
  Scenario for_twins_;
  std::map<PartyId, PartyResult> twins_;
};

Task<> recorded(Task<> program, const Party& party, InputsAndResults& parties,
                Recording& recording) {
  co_await program;
  recording.end(party, parties.input(party), parties.result(party));
}

void run_synchronously(const Scenario& s, const MpcSetup& setup, World& world,
                       InputsAndResults& parties, Evaluation& e) {
  // A caller that replaces tapes or tools needs the whole run in one World, and so no groups.
  const World::Probes& probes = world.probes();
  const bool probed = probes.custom != nullptr || probes.tools != nullptr ||
                      probes.honest_tape != nullptr || probes.before_run;
  e.group = probed ? 0 : s.group_size();
  if (e.group > 0) {
    e.report = run_in_groups(s.conditions, probes, e.group, [&](Participant& party, bool twin) {
      return setup.play(party, world.field(), parties.input(party.id(), twin),
                        parties.result(party.id(), twin));
    });
  } else {
    if (probes.recording != nullptr) probes.recording->begin(s, *setup.plan());
    e.report = world.run([&](Party& party) {
      Task<> program =
          setup.play(party, world.tools(), parties.input(party), parties.result(party));
      if (probes.recording == nullptr) return program;
      return recorded(std::move(program), party, parties, *probes.recording);
    });
  }
  if (setup.plan() != nullptr && s.schedule == Schedule::pipelined) {
    const Round offline = setup.offline_rounds();
    e.phases = {
        e.report.meter.phase_cost(s.conditions.corrupt, true, offline),
        e.report.meter.phase_cost(s.conditions.corrupt, false, e.report.cost.latency - offline)};
  }
}

Quorums quorums_in(const Scenario& s, const Values& string) {
  if (in_few_quorums(s.seating)) return few_quorums_from(s.design(), string, s.conditions.n);
  return quorums_from(s.conditions.derivation, string, s.conditions.n, s.quorum_size);
}

// No barrier parts Build-Quorums from the MPC. Each party makes its plan from its own string, and
// those with the same string share one.
void build_and_run(const Scenario& s, World& world, InputsAndResults& parties, Evaluation& e) {
  const Conditions& c = s.conditions;
  const std::size_t t = c.corrupt.size();
  const Blueprint blueprint = blueprint_of(c, t);
  Builders builders(c, blueprint, world, s.quorum_size);
  std::map<Values, MpcSetup> setups;
  // A trusted party cannot serve two plans, so the adversary's own code is then told the right one.
  Future<Values> first;
  const auto build = [&](AsyncParty& party) {
    Builder& own = builders.start(party);
    if (c.honest(party.id())) own.adopted.then([&] { first.set(own.adopted.get()); });
    const bool told = c.has_stand_ins() && !c.honest(party.id());
    return WholeParty::Building{own.me.child(2), told ? &first : &own.adopted};
  };
  const auto setup = [&](const Values& string) -> const MpcSetup& {
    if (!setups.contains(string))
      setups.emplace(string,
                     setup_of(s, world.tools(), quorums_in(s, string), world.probes().layout));
    return setups.at(string);
  };
  const auto neighbours = [&](PartyId party, const Values& string) {
    return setup(string).neighbours(party);
  };
  const auto compute = [&](AsyncParty& party, const Values& string) {
    setup(string).start(party, world.async_tools(), parties.input(party), parties.result(party));
  };
  e.report = world.run_whole(
      {build, neighbours, compute, c.n * most_notes(CountParameters::repaired(c.n, c.n - t))},
      s.quorum_size, [&] { builders.inspect(); });
  e.building = builders.result(RunReport());
  if (!e.building->string) return;
  e.gadgets = setup(*e.building->string).plan()->circuit().gates.size();
  e.bad_quorums = spec::count_bad(quorums_in(s, *e.building->string), c.corrupt, c.network);
}

// The MPC itself, on these quorums or with the Build-Quorums that an asynchronous run includes.
void run_mpc(const Scenario& s, Quorums quorums, World& world, std::vector<PartyResult>& results,
             Evaluation& e) {
  const Conditions& c = s.conditions;
  InputsAndResults parties(s, world, results);
  if (c.network == Network::async && s.builds_quorums()) {
    build_and_run(s, world, parties, e);
    if (!e.building.value().string) return;
  } else {
    const MpcSetup setup = setup_of(s, world.tools(), std::move(quorums), world.probes().layout);
    if (s.design().has_gadgets()) e.gadgets = setup.plan()->circuit().gates.size();
    if (c.network == Network::sync) {
      run_synchronously(s, setup, world, parties, e);
    } else {
      e.report = world.run_async(
          [&](AsyncParty& party) {
            setup.start(party, world.async_tools(), parties.input(party), parties.result(party));
          },
          s.quorum_size);
    }
  }
  if (e.group == 0) gather_results(world.probes().cluster, results);
  const spec::AsyncMpc::Choice committed = committed_inputs(s, results);
  if (c.network == Network::sync) {
    e.ideal = ideal_mpc(s).run(committed.inputs).outputs;
    return;
  }
  for (const PartyId party : everybody(c.n)) {
    if (c.honest(party) && !results[party.value()].output) e.report.stalled.insert(party);
  }
  e.ideal = spec::AsyncMpc{ideal_mpc(s), c.corrupt.size()}.run(committed).outputs;
}

// An adversary that saw an output could choose by it which of the remaining inputs count. So in a
// monitored run no quorum may open one before every input is settled.
World::Probes watching_the_order(const Scenario& s, World::Probes probes,
                                 const std::vector<PartyResult>& results, bool& too_early) {
  if (!s.conditions.monitored || s.conditions.network == Network::sync || !in_quorums(s.seating))
    return probes;
  probes.tap = [&, tap = std::move(probes.tap), settled = PartySet()](Round depth,
                                                                      const Envelope& e) mutable {
    if (tap) tap(depth, e);
    const Stage stage = e.instance.stage;
    const bool of_outputs = stage == Stage::output || stage == Stage::delivery;
    if (!of_outputs || e.payload.tag() != tag_of<Opening> || !s.conditions.honest(e.from) ||
        settled.size() == s.inputs.size())
      return;
    for (const PartyId party : everybody(s.conditions.n)) {
      for (const auto& entry : results[party.value()].commitments) {
        if (s.conditions.honest(party)) settled.insert(entry.first);
      }
    }
    too_early = too_early || settled.size() < s.inputs.size();
  };
  return probes;
}

void compare_outputs(const Scenario& scenario, const std::vector<PartyResult>& results,
                     Evaluation& e) {
  std::size_t wrong = 0;
  for (std::size_t i = scenario.conditions.n; i >= 1; --i) {
    if (!scenario.conditions.honest(PartyId(i))) continue;
    const PartyOutput ideal{spec::seen_by({PartyId(i)}, scenario.circuit, e.ideal.output_wires),
                            e.ideal.included.contains(PartyId(i)), e.ideal.included.size()};
    const bool right = results[i].output == ideal;
    if (!right) ++wrong;
    if (!right || wrong == 0) e.output = results[i].output.value_or(PartyOutput{});
  }
  const std::vector<std::optional<PartyId>> receivers = scenario.circuit.receivers_by_wire();
  for (std::size_t k = 0; k < e.output.wires.size(); ++k) {
    if (!receivers[k]) continue;
    const std::optional<PartyOutput>& theirs = results[receivers[k]->value()].output;
    if (theirs) e.output.wires[k] = theirs->wires[k];
    if (!theirs) e.untold.insert(*receivers[k]);
  }
  if (wrong > 0) e.faults.push_back(fmt::format("{} honest parties differ from the ideal", wrong));
}

}  // namespace

std::vector<std::string> conduct_faults(const Conditions& conditions, const RunReport& report) {
  std::vector<std::string> faults = report.monitor_faults;
  if (!report.stalled.empty())
    faults.push_back(fmt::format("{} honest parties stalled", report.stalled.size()));
  for (const auto& [culprit, offence] : report.blames) {
    if (!conditions.honest(culprit)) continue;
    faults.push_back(fmt::format("honest party {} was blamed for {}", culprit.value(),
                                 name_of(offence, offence_names)));
    break;
  }
  return faults;
}

std::optional<std::string> size_assumption(const Scenario& s) {
  const Conditions& c = s.conditions;
  const std::size_t t = c.corrupt.size();
  if (s.seating == Seating::committee && s.committee().f < t) {
    return fmt::format(
        "at most {} of the first {} parties are corrupt, which only a committee of {} ensures",
        s.committee().f, s.quorum_size, 3 * t + 1);
  }
  if (!s.builds_quorums()) return std::nullopt;
  const double bound = s.design().failure_bound(s.population());
  if (bound <= c.failure) return std::nullopt;
  return fmt::format(
      "all quorums are good, though at {} seats the bound on the chance of a bad one is {:.2g}",
      s.quorum_size, bound);
}

std::vector<std::string> assumptions(const Scenario& scenario) {
  std::vector<std::string> all;
  if (scenario.builds_quorums()) all = assumptions(scenario.conditions);
  if (auto size = size_assumption(scenario)) all.push_back(std::move(*size));
  return all;
}

Evaluation evaluate(const Scenario& scenario, const World::Probes& probes) {
  const Conditions& conditions = scenario.conditions;
  const bool sync = conditions.network == Network::sync;
  Evaluation e;
  Quorums quorums;
  if (!in_quorums(scenario.seating)) {
    const auto seated = std::ranges::count_if(
        conditions.corrupt, [&](PartyId id) { return id.value() <= scenario.quorum_size; });
    e.bad_quorums = static_cast<std::size_t>(seated) > scenario.committee().f ? 1 : 0;
  } else if (!scenario.builds_quorums()) {
    quorums = probes.quorums != nullptr ? *probes.quorums : scenario.quorums();
  } else if (sync) {
    // All parties start the MPC in one public round. Bad quorums are not redrawn.
    e.building = build_quorums(conditions, blueprint_of(conditions, conditions.corrupt.size()),
                               probes, scenario.quorum_size);
    e.report = e.building->report;
    if (e.building->string) quorums = quorums_in(scenario, *e.building->string);
  }
  e.bad_quorums += spec::count_bad(quorums, conditions.corrupt, conditions.network);

  const auto lacks_quorums = [&] { return e.building && !e.building->string; };
  std::vector<PartyResult> results(conditions.n + 1);
  bool too_early = false;
  World world(conditions, watching_the_order(scenario, probes, results, too_early));
  if (!lacks_quorums()) run_mpc(scenario, std::move(quorums), world, results, e);
  if (lacks_quorums()) {
    e.faults.emplace_back("the honest parties did not agree on quorums");
    return e;
  }
  if (e.building && sync) {
    Meter both = e.building->report.meter;
    both.add(e.report.meter, e.building->report.cost.latency);
    e.report.meter = std::move(both);
    e.report.cost = e.report.meter.cost(conditions.corrupt,
                                        e.report.cost.latency + e.building->report.cost.latency);
    e.report.deviations.add(e.building->report.deviations);
  }
  if (too_early)
    e.report.monitor_faults.emplace_back("an output was opened before all inputs were settled");
  e.faults = conduct_faults(conditions, e.report);
  if (e.ideal.output_wires.empty()) e.faults.emplace_back("more than t inputs were left out");
  compare_outputs(scenario, results, e);
  return e;
}

std::vector<std::string> shown_outputs(const Scenario& scenario, const Evaluation& e) {
  std::vector<std::string> values =
      output_values(scenario.circuit, e.output.wires, scenario.notation());
  for (std::size_t k = 0; k < std::min(values.size(), scenario.circuit.receivers.size()); ++k) {
    const std::optional<PartyId>& to = scenario.circuit.receivers[k];
    if (to && e.untold.contains(*to)) values[k] = "none";
  }
  return values;
}

MpcSetup setup_of(const Scenario& s, const Blocks& tools, Quorums quorums, const Layout& layout) {
  const Conditions& c = s.conditions;
  if (quorums.empty() && in_quorums(s.seating)) quorums = s.quorums();
  return {s.circuit, c.n,   c.corrupt.size(), c.network, s.design(), std::move(quorums),
          tools,     layout};
}

spec::Mpc ideal_mpc(const Scenario& scenario) {
  spec::Mpc functionality{
      {scenario.conditions.prime}, &scenario.circuit, {}, scenario.conditions.corrupt};
  if (scenario.integers)
    functionality.meaning = [&scenario](const std::vector<Values>& inputs) {
      return on_bits(*scenario.integers, scenario.numbers_in(inputs));
    };
  for (std::size_t i = 0; i < scenario.inputs.size(); ++i) {
    const PartyId owner(i + 1);
    if (scenario.conditions.honest(owner)) functionality.honest_inputs[owner] = scenario.inputs[i];
  }
  return functionality;
}

}  // namespace qmpc
