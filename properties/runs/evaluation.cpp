#include "properties/runs/evaluation.hpp"

#include "properties/runs/names.hpp"
#include "spec/functionalities/build_quorums.hpp"

namespace qmpc {
namespace {

// What each corrupt owner is bound to, from what the honest seats of its quorum held after the
// input stage. Nothing later in the run is consulted.
spec::Mpc::Choice committed_inputs(const Scenario& scenario,
                                   const std::vector<PartyResult>& results) {
  const Conditions& conditions = scenario.conditions;
  std::map<PartyId, std::vector<spec::MaskedWire>> held;
  for (std::size_t i = 1; i <= conditions.n; ++i) {
    if (!conditions.honest(PartyId(i))) continue;
    for (const auto& [owner, entry] : results[i].commitments) {
      const auto& [seat, commitment] = entry;
      if (conditions.honest(owner) || !commitment.included) continue;
      held[owner].resize(commitment.wires.size());
      for (std::size_t k = 0; k < commitment.wires.size(); ++k) {
        held[owner][k].masked = commitment.wires[k].masked;
        held[owner][k].mask[seat] = commitment.wires[k].mask;
      }
    }
  }
  const spec::Seats seats{
      {conditions.prime}, scenario.quorum_size, threshold::tolerated(scenario.quorum_size), {}};
  spec::Mpc::Choice inputs;
  for (const auto& [owner, wires] : held) {
    for (const auto& [masked, mask] : wires)
      inputs[owner].push_back(seats.field.sub(masked, seats.secret(mask)));
  }
  return inputs;
}

void compare_outputs(const Scenario& scenario, const std::vector<PartyResult>& results,
                     Evaluation& e) {
  std::size_t wrong = 0;
  for (std::size_t i = scenario.conditions.n; i >= 1; --i) {
    if (!scenario.conditions.honest(PartyId(i))) continue;
    const PartyOutput ideal{e.ideal.output_wires, e.ideal.included.contains(PartyId(i)),
                            e.ideal.included.size()};
    const bool right = results[i].output == ideal;
    if (!right) ++wrong;
    if (!right || wrong == 0) e.output = results[i].output.value_or(PartyOutput{});
  }
  if (wrong > 0) e.faults.push_back(fmt::format("{} honest parties differ from the ideal", wrong));
}

}  // namespace

std::vector<std::string> conduct_faults(const Conditions& conditions, const RunReport& report) {
  std::vector<std::string> faults;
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

Evaluation evaluate(const Scenario& scenario, const World::Probes& probes) {
  const Conditions& conditions = scenario.conditions;
  World world(conditions, probes);
  const MpcSetup setup = setup_of(scenario, world.tools());
  std::vector<PartyResult> results(conditions.n + 1);
  Evaluation e;
  e.report = world.run([&](Party& party) {
    return setup.play(party, world.tools(), scenario.input_of(party.id()),
                      results[party.id().value()]);
  });
  e.ideal = ideal_mpc(scenario).run(committed_inputs(scenario, results)).outputs;
  e.faults = conduct_faults(conditions, e.report);
  compare_outputs(scenario, results, e);

  if (const auto& plan = setup.plan()) {
    e.gadgets = plan->circuit().gates.size();
    for (std::size_t i = 1; i <= conditions.n; ++i) {
      if (!spec::is_good(plan->members(QuorumId(i)), conditions.corrupt)) ++e.bad_quorums;
    }
  } else if (conditions.corrupt.size() > threshold::tolerated(conditions.n)) {
    e.bad_quorums = 1;
  }
  return e;
}

MpcSetup setup_of(const Scenario& scenario, const Toolbox& tools) {
  return {scenario.circuit, scenario.conditions.n, scenario.seating,
          scenario.seating == Seating::flat ? Quorums() : scenario.quorums(), tools};
}

spec::Mpc ideal_mpc(const Scenario& scenario) {
  spec::Mpc functionality{{scenario.conditions.prime}, &scenario.circuit, {}};
  for (std::size_t i = 0; i < scenario.inputs.size(); ++i) {
    const PartyId owner(i + 1);
    if (scenario.conditions.honest(owner)) functionality.honest_inputs[owner] = scenario.inputs[i];
  }
  return functionality;
}

}  // namespace qmpc
