#include <qmpc/run.hpp>

#include "library/api/bridge.hpp"
#include "runs/evaluation.hpp"
#include "runs/formats/request.hpp"
#include "runs/trials/subjects.hpp"
#include "runs/words.hpp"

namespace qmpc::api {

namespace {

Scenario scenario_of(const Setup& setup) {
  Request request;
  request.circuit = setup.circuit;
  request.inputs = setup.inputs;
  request.parties = setup.parties;
  for (const PartyId party : setup.corrupt) request.corrupt_ids.push_back(party.number);
  request.quorum_size = setup.quorum_size;
  request.gadget = setup.gadget;
  request.network = setup.network;
  request.ideal = setup.ideal;
  request.adversary = setup.attack;
  request.field = setup.prime;
  request.seed = setup.seed;
  request.beyond_threshold = setup.beyond_threshold;
  request.circuit_info = setup.circuit_info;
  request.width = setup.width;
  request.is_signed = setup.is_signed;
  for (const PartyId party : setup.owners) request.owners.push_back(party.number);
  for (const std::optional<PartyId>& to : setup.reveal_to)
    request.reveal_to.push_back(to ? std::to_string(to->number) : "all");
  request.sizes = setup.sizes;
  request.cmpc = setup.cmpc;
  if (setup.protocol != "mpc") request.ideal.emplace_back("quorums");
  std::vector<std::string> notes;
  request.subject = setup.protocol;
  return scenario_from(request, notes);
}

Outcome outcome_of(const Scenario& s, const World::Probes& probes) {
  Outcome outcome;
  RunReport report;
  if (s.subject == "mpc") {
    Evaluation e = evaluate(s, probes);
    outcome.outputs = shown_outputs(s, e);
    outcome.assumes = assumptions(s);
    outcome.ideal_outputs = output_values(s.circuit, e.ideal.output_wires, s.notation());
    outcome.faults = std::move(e.faults);
    report = std::move(e.report);
  } else {
    Checked checked = check(s, probes);
    outcome.faults = std::move(checked.faults);
    report = std::move(checked.report);
  }
  for (const auto part : s.conditions.idealised)
    outcome.idealised.push_back(name_of(part, ideal_names));
  outcome.deviations = report.deviations.total;
  for (const auto& [culprit, offence] : report.blames)
    outcome.caught[{culprit.value()}].push_back(name_of(offence, offence_names));
  return outcome;
}

}  // namespace

Outcome run(const Setup& setup) {
  return with_public_errors([&] { return outcome_of(scenario_of(setup), {}); });
}

Outcome run(const Setup& setup, Adversary& adversary) {
  return with_public_errors([&] {
    const Scenario scenario = scenario_of(setup);
    Bridge bridge(adversary, scenario.conditions.corrupt);
    return outcome_of(scenario, {.custom = &bridge});
  });
}

}  // namespace qmpc::api
