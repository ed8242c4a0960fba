#include "runs/formats/scenario_file.hpp"

#include "runs/digest.hpp"
#include "runs/formats/saved_json.hpp"
#include "runs/trials/subjects.hpp"

namespace qmpc {
namespace {

using namespace saved_json;

constexpr std::string_view format_name = "qmpc-scenario";
constexpr std::array<std::string_view, 2> domain_names{"field", "bits"};

Json circuit_to_json(const Circuit& circuit) {
  Json gates = Json::array();
  for (const Gate& g : circuit.gates) {
    gates.push_back({std::to_string(g.c0), std::to_string(g.c1), std::to_string(g.c2),
                     std::to_string(g.c3), g.a.value(), g.b.value()});
  }
  Json outputs = Json::array();
  for (const auto& value : circuit.outputs) {
    Json& wires = outputs.emplace_back();
    for (const WireId wire : value) wires.push_back(wire.value());
  }
  Json json{{"domain", name_of(circuit.domain, domain_names)},
            {"input_widths", circuit.input_widths},
            {"gates", gates},
            {"outputs", outputs}};
  if (!circuit.bit_inputs.empty()) json["bit_inputs"] = circuit.bit_inputs;
  return json;
}

Circuit circuit_from_json(const Json& json) {
  Circuit circuit;
  circuit.domain = named<Domain>(json.at("domain").get<std::string>(), domain_names, "domain");
  for (const Json& width : list(json.at("input_widths")))
    circuit.input_widths.push_back(small(width));
  for (const Json& g : list(json.at("gates"))) {
    if (list(g).size() != 6) throw InputError("a gate has four coefficients and two wires");
    circuit.gates.push_back({wide<std::int64_t>(g[0]), wide<std::int64_t>(g[1]),
                             wide<std::int64_t>(g[2]), wide<std::int64_t>(g[3]),
                             WireId(small(g[4])), WireId(small(g[5]))});
  }
  for (const Json& value : list(json.at("outputs"))) {
    auto& wires = circuit.outputs.emplace_back();
    for (const Json& wire : list(value)) wires.emplace_back(small(wire));
  }
  circuit.bit_inputs = json.value("bit_inputs", circuit.bit_inputs);
  return circuit;
}

// The keys that say how wires stand for numbers. Most scenarios need none.
void add_numbers(Json& json, const Scenario& s) {
  if (s.is_signed) json["signed"] = true;
  for (const auto& [owner, wires] : s.slots) json["owners"].push_back({owner.value(), wires});
  for (const std::optional<PartyId>& to : s.circuit.receivers)
    json["revealed_to"].push_back(to ? Json(to->value()) : Json("all"));
  if (!s.integers) return;
  Json steps = Json::array();
  for (const auto& [op, a, b] : s.integers->steps)
    steps.push_back(
        Json::array({name_of(op, integer_op_names), std::to_string(a), std::to_string(b)}));
  json["integers"] = {
      {"width", s.integers->type.width}, {"steps", steps}, {"outputs", s.integers->outputs}};
}

void read_numbers(const Json& json, Scenario& s) {
  s.is_signed = json.value("signed", false);
  for (const Json& slot : json.value("owners", Json::array_t()))
    s.slots.push_back({PartyId(small(slot.at(0))), small(slot.at(1))});
  for (const Json& to : json.value("revealed_to", Json::array_t()))
    s.circuit.receivers.push_back(to == "all" ? std::nullopt : std::optional(PartyId(small(to))));
  if (!json.contains("integers")) return;
  const Json& saved = json.at("integers");
  IntegerCircuit integers{{small(saved.at("width")), s.is_signed}, s.input_slots().size()};
  for (const Json& step : list(saved.at("steps"))) {
    integers.steps.push_back(
        {named<IntegerOp>(step.at(0).get<std::string>(), integer_op_names, "operation"),
         wide<std::uint64_t>(step.at(1)), wide<std::uint64_t>(step.at(2))});
  }
  for (const Json& output : list(saved.at("outputs"))) integers.outputs.push_back(small(output));
  s.integers = std::move(integers);
}

bool has_common_string(const Scenario& s) {
  return s.subject == "build-quorums" || (s.subject == "mpc" && s.builds_quorums());
}

SavedRun from_json(const Json& json) {
  if (json.is_object() && json.value("format", "") == counterexample_format_name)
    throw InputError("this is a run of a user's protocol; give it to that program's --replay");
  require_format(json, format_name, "scenario", scenario_format_version);
  Scenario s;
  s.subject = json.at("subject").get<std::string>();
  s.conditions = conditions_from_json(json);
  s.quorum_size = small(json.at("quorum_size"));
  s.corrupt_seats = small(json.at("corrupt_seats"));
  s.seating = named<Seating>(json.at("gadget").get<std::string>(), seating_names, "gadget");
  // Files without the key were run on hashed quorums, if they built any.
  s.conditions.derivation =
      named<Derivation>(json.value("derivation", has_common_string(s) ? "hashed" : "shifts"),
                        derivation_names, "derivation");
  s.conditions.cmpc = named<Cmpc>(json.value("cmpc", "bgw"), cmpc_names, "CMPC");
  s.schedule = named<Schedule>(json.value("schedule", "pipelined"), schedule_names, "schedule");
  s.bit_order =
      named<BitOrder>(json.at("bit_order").get<std::string>(), bit_order_names, "bit order");
  if (json.contains("quorums")) s.quorum_count = small(json.at("quorums"));
  if (json.contains("group")) s.group = small(json.at("group"));
  s.circuit_name = json.at("circuit").at("name").get<std::string>();
  s.circuit = circuit_from_json(json.at("circuit"));
  s.names.inputs = json.at("circuit").value("input_names", std::vector<std::string>());
  for (const auto& [name, value] : json.at("circuit").value("output_names", Json::object_t()))
    s.names.outputs[name] = small(value);
  s.inputs = inputs_from_json(json.at("inputs"));
  read_numbers(json, s);
  if (json.contains("views")) s.views = views_from_json(json.at("views"));
  s.control = json.value("control", "");
  validate(s);
  const Json digest = json.value("messages", Json());
  return {s, json.value("release", ""),
          digest.is_null() ? std::nullopt : std::optional(digest.get<std::string>())};
}

}  // namespace

std::string scenario_to_text(const Scenario& scenario, const std::optional<std::string>& messages) {
  const Conditions& c = scenario.conditions;
  // A file gets the oldest version that can hold it, so that earlier releases read what they can.
  const auto is_narrow = [&](const InputSlot& slot) {
    return slot.wires < scenario.integers->type.width;
  };
  const bool printed = scenario.schedule == Schedule::printed;
  const bool needs_version_3 =
      scenario.views || printed || !scenario.circuit.bit_inputs.empty() ||
      (scenario.integers && std::ranges::any_of(scenario.input_slots(), is_narrow));
  const bool shifts = has_common_string(scenario) && c.derivation == Derivation::shifts;
  const auto is_new = [](const Ploy& ploy) {
    return ploy.tactic == Tactic::near_miss || ploy.tactic == Tactic::starve_instances ||
           ploy.tactic == Tactic::ambush || ploy.tactic >= Tactic::coin_split;
  };
  const bool needs_version_4 =
      shifts || in_few_quorums(scenario.seating) || !scenario.control.empty() ||
      std::ranges::any_of(c.attack, is_new) || c.idealised.contains(Ideal::coin) ||
      (scenario.views && scenario.views->method == ViewTest::Method::relations);
  const int older_version = needs_version_3 ? 3 : 2;
  Json json{{"format", format_name},
            {"version", needs_version_4 ? 4 : older_version},
            {"release", QMPC_VERSION},
            {"messages", messages ? Json(*messages) : Json()},
            {"subject", scenario.subject},
            {"sizes", name_of(c.sizes, sizes_names)},
            {"quorum_size", scenario.quorum_size},
            {"corrupt_seats", scenario.corrupt_seats},
            {"gadget", name_of(scenario.seating, seating_names)},
            {"cmpc", name_of(scenario.conditions.cmpc, cmpc_names)},
            {"bit_order", name_of(scenario.bit_order, bit_order_names)},
            {"circuit", circuit_to_json(scenario.circuit)}};
  add_conditions(json, c);
  add_numbers(json, scenario);
  if (printed) json["schedule"] = "printed";
  if (shifts) json["derivation"] = name_of(c.derivation, derivation_names);
  if (!scenario.control.empty()) json["control"] = scenario.control;
  if (c.failure != default_failure) json["failure"] = c.failure;
  if (scenario.quorum_count > 0) json["quorums"] = scenario.quorum_count;
  if (scenario.group) json["group"] = *scenario.group;
  if (scenario.views) json["views"] = views_to_json(*scenario.views);
  json["circuit"]["name"] = scenario.circuit_name;
  if (!scenario.names.inputs.empty()) json["circuit"]["input_names"] = scenario.names.inputs;
  if (!scenario.names.outputs.empty()) json["circuit"]["output_names"] = scenario.names.outputs;
  json["inputs"] = inputs_to_json(scenario.inputs);
  return text_of(json);
}

std::string record(const Scenario& scenario, World::Probes probes) {
  Digest digest(scenario.conditions.network);
  probes.tap = std::bind_front(&Digest::add, &digest);
  try {
    static_cast<void>(check(scenario, probes));
  } catch (const std::exception&) {
    return scenario_to_text(scenario);
  }
  return scenario_to_text(scenario, digest.text());
}

SavedRun saved_run_from(std::string_view text) { return read_json(text, from_json); }

}  // namespace qmpc
