#include "cli/run_report.hpp"

#include "properties/engine/flaws.hpp"
#include "properties/engine/worlds.hpp"
#include "runs/evaluation.hpp"
#include "runs/trials/subjects.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {
namespace {

std::vector<std::string> decimals(const std::vector<Values>& by_party, const Scenario& s) {
  std::vector<std::string> texts;
  for (const Values& value : s.numbers_in(by_party))
    texts.push_back(to_decimal(value, s.notation()));
  return texts;
}

// A party between two owners takes part with a dummy, which is no input of the user's.
void add_inputs(Report& report, const Scenario& s, const Evaluation& e) {
  const std::vector<InputSlot> slots = s.input_slots();
  const auto given = decimals(s.inputs, s);
  const auto effective = decimals(e.ideal.effective_inputs, s);
  PartySet owners;
  PartySet included;
  std::vector<std::string> replaced;
  report["owners"] = Json::array();
  for (std::size_t i = 0; i < slots.size(); ++i) {
    const PartyId owner = slots[i].owner;
    report["owners"].push_back(owner.value());
    owners.insert(owner);
    if (e.ideal.included.contains(owner)) included.insert(owner);
    if (!effective.empty() && effective[i] != given[i])
      replaced.push_back(fmt::format("P{}={}", owner.value(), effective[i]));
  }
  const std::size_t dummies = e.ideal.included.size() - included.size();
  const std::size_t counted = std::max(e.output.included_count, dummies) - dummies;
  report["inputs"] = given;
  report["effective_inputs"] = effective;
  report["included"] = numbers(included);
  report["included_count"] = counted;
  report.row("inputs", abridged(given));
  if (!replaced.empty()) report.row("replaced inputs", abridged(replaced));
  report.row("inputs counted",
             fmt::format("{} of {}{}", counted, owners.size(), s.slots.empty() ? "" : " owners"));
}

void add_receivers(Report& report, const Circuit& circuit) {
  std::vector<std::string> words;
  for (std::size_t k = 0; k < circuit.outputs.size(); ++k) {
    const std::optional<PartyId> to =
        circuit.receivers.empty() ? std::nullopt : circuit.receivers[k];
    report["revealed_to"].push_back(to ? Json(to->value()) : Json("all"));
    words.push_back(to ? fmt::format("P{}", to->value()) : "all");
  }
  if (!circuit.receivers.empty()) report.row("revealed to", fmt::to_string(fmt::join(words, " ")));
}

void add_sizes(Report& report, const Scenario& s) {
  const std::string seating = name_of(s.seating, seating_names);
  report["quorum_size"] = s.quorum_size;
  report["gadget"] = seating;
  report["cmpc"] = name_of(s.conditions.cmpc, cmpc_names);
  report["field"] = std::to_string(s.conditions.prime);
  std::string seats = fmt::format("in quorums of {}, {} gadget", s.quorum_size, seating);
  if (s.seating == Seating::committee)
    seats = fmt::format("of which the first {} compute", s.quorum_size);
  if (s.seating == Seating::random_committee)
    seats = fmt::format("of which a random {} compute", s.quorum_size);
  const std::size_t quorums = s.design().quorum_count(s.conditions.n);
  if (s.seating == Seating::disjoint)
    seats = fmt::format("in {} of {}", counted(quorums, "disjoint quorum"), s.quorum_size);
  report["quorum_count"] = quorums;
  report.row("parties", fmt::format("{}, {}, {}hronous", s.conditions.n, seats,
                                    name_of(s.conditions.network, network_names)));
  if (s.conditions.cmpc == Cmpc::bgw) return;
  report.row("CMPC", s.design().places_gates()
                         ? "linear, with gates placed together and no gadgets: beyond the paper"
                         : fmt::format("linear, with f = {}", s.committee().f));
}

void add_names(Report& report, const Scenario& s, const std::vector<std::string>& outputs) {
  const CircuitNames& names = s.names;
  const std::vector<InputSlot> slots = s.input_slots();
  if (!names.inputs.empty()) {
    report["input_names"] = names.inputs;
    std::vector<std::string> owners;
    owners.reserve(names.inputs.size());
    for (std::size_t i = 0; i < names.inputs.size(); ++i)
      owners.push_back(fmt::format("P{}:{}", slots[i].owner.value(), names.inputs[i]));
    report.row("named inputs", abridged(owners));
  }
  if (names.outputs.empty() || outputs.empty()) return;
  std::string label = "named outputs";
  for (const auto& [name, k] : names.outputs) {
    report["named_outputs"][name] = outputs[k];
    report.row(std::exchange(label, ""), fmt::format("{} = {}", name, outputs[k]));
  }
}

void add_phases(Report& report, const Scenario& s, const Evaluation& e) {
  report["schedule"] = s.has_schedule() ? Json(name_of(s.schedule, schedule_names)) : Json();
  if (s.has_schedule())
    report.row("schedule", s.schedule == Schedule::printed
                               ? "printed: Protocol 1 step by step"
                               : "pipelined, with masks made ahead: beyond the paper");
  report["group"] = e.group;
  if (e.group > 0)
    report.row(
        "simulated",
        fmt::format("in groups of {}, each with an adversary that sees only that group", e.group));
  report["phases"] = nullptr;
  if (!e.phases) return;
  for (const auto& [name, cost] :
       {std::pair("offline", e.phases->offline), {"online", e.phases->online}}) {
    report["phases"][name] = cost_json(cost);
    report.row(name, fmt::format("{} rounds, {:.0f} elements on average", cost.latency,
                                 cost.elements_mean));
  }
}

// Results wrap around at it.
std::string modulus_of(const Scenario& s) {
  if (s.integers) return fmt::format(", modulo 2^{}", s.integers->type.width);
  return s.circuit.domain == Domain::field ? fmt::format(", modulo {}", s.conditions.prime) : "";
}

std::pair<const char*, const char*> cause_of_failure(const Scenario& s, const Evaluation& e) {
  if (e.building && !e.building->string) {
    return {"no-quorums",
            building_risk(s.conditions).value_or(1) < 1
                ? "Build-Quorums failed, whose chance is within the failure bound for any adversary"
                : "Build-Quorums failed. No bound holds at these sizes and this t, so the "
                  "adversary may have forced it"};
  }
  if (e.bad_quorums > 0) return {"bad-quorum", "a bad quorum, and not a fault of the protocol"};
  if (!s.control.empty()) return {"control", "the flaw that this scenario puts in on purpose"};
  return {"protocol", "a fault of the protocol, since every quorum was good"};
}

// The faults of the run, and that of its comparison of views if it has one.
std::vector<std::string> with_views(std::vector<std::string> faults, const Scenario& s,
                                    Report& report) {
  if (!s.views) return faults;
  constexpr std::array<std::string_view, 3> outcomes{"same", "different", "inconclusive"};
  const Worlds worlds(s, s.views->subjects);
  const Comparison found = compare_as(*s.views, s.conditions.prime,
                                      worlds.real(flaws::named(s.control)), worlds.ideal());
  const std::string outcome = name_of(found.outcome, outcomes);
  const std::string method = name_of(s.views->method, ViewTest::method_names);
  report["views"] = {
      {"method", method}, {"outcome", outcome}, {"runs", found.runs}, {"detail", found.detail}};
  report.row("views", fmt::format("{}, by the {} method: {}", outcome, method, found.detail));
  if (!found.same())
    faults.emplace_back(found.different() ? "the views differ" : "the views could not be compared");
  return faults;
}

bool report_mpc(const Scenario& s, const World::Probes& probes, Report& report) {
  const Evaluation e = evaluate(s, probes);
  const auto real = shown_outputs(s, e);
  const auto ideal = output_values(s.circuit, e.ideal.output_wires, s.notation());
  report["outputs"] = real;
  report["ideal_outputs"] = ideal;
  report["bad_quorums"] = e.bad_quorums;
  report["gates"] = s.circuit.gates.size();
  report["gadgets"] = e.gadgets;

  report.row("circuit",
             fmt::format("{}: {} gates{}", s.circuit_name, s.circuit.gates.size(), modulus_of(s)));
  add_sizes(report, s);
  if (e.building) add_building(report, s.conditions, *e.building);
  add_failure_bound(report, s.design().failure_bound(s.population()),
                    s.builds_quorums() ? building_risk(s.conditions) : 0);
  if (e.bad_quorums > 0)
    report.row("bad quorums", fmt::format("{}, so the theorems promise nothing", e.bad_quorums));
  add_run(report, s.conditions, e.report, assumptions(s));
  add_phases(report, s, e);
  add_inputs(report, s, e);
  report.row("real outputs", fmt::to_string(fmt::join(real, " ")));
  report.row("ideal outputs", fmt::to_string(fmt::join(ideal, " ")));
  add_receivers(report, s.circuit);
  add_names(report, s, real);
  const std::vector<std::string> faults = with_views(e.faults, s, report);
  add_verdict(report, faults);
  report["cause"] = nullptr;
  if (!faults.empty()) {
    const auto [key, text] = cause_of_failure(s, e);
    report["cause"] = key;
    report.row("cause", text);
  }
  return faults.empty();
}

// The honest members of Q_1 have the results, or else all honest parties.
void add_results(Report& report, const Scenario& s, const Outputs& outputs) {
  const Roster members = s.quorums().front();
  report["results"] = Json::array();
  for (const auto& [party, values] : outputs) {
    std::vector<std::string> texts;
    for (const Element value : values) texts.push_back(std::to_string(value.residue));
    const auto seat = static_cast<std::size_t>(std::ranges::find(members, party) - members.begin());
    const bool sits = seat < members.size();
    report["results"].push_back(
        {{"party", party.value()}, {"seat", sits ? Json(seat) : Json()}, {"values", texts}});
    report.row(fmt::format("P{}{}", party.value(), sits ? fmt::format(", seat {}", seat) : ""),
               texts.empty() ? "nothing" : abridged(texts));
  }
}

bool report_subprotocol(const Scenario& s, const World::Probes& probes, Report& report) {
  const Checked checked = check(s, probes);
  report["subject"] = s.subject;
  report.row("protocol", s.subject);
  add_sizes(report, s);
  add_run(report, s.conditions, checked.report);
  add_results(report, s, checked.outputs);
  const std::vector<std::string> faults = with_views(checked.faults, s, report);
  add_verdict(report, faults);
  if (!checked.witness.empty()) report.row("witness", checked.witness);
  return faults.empty();
}

}  // namespace

bool run_and_report(const Scenario& scenario, const World::Probes& probes, Report& report) {
  return (scenario.subject == "mpc" ? report_mpc : report_subprotocol)(scenario, probes, report);
}

}  // namespace qmpc::cli
