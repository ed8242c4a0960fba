#include "runs/formats/request.hpp"

#include <filesystem>

#include "adversaries/corruption.hpp"
#include "impl/circuits/builtins.hpp"
#include "impl/quorums/sizing.hpp"
#include "runs/formats/bristol.hpp"
#include "runs/formats/files.hpp"
#include "runs/formats/input_table.hpp"
#include "runs/quorum_building.hpp"

namespace qmpc {
namespace {

constexpr std::size_t default_parties = 16;

struct GivenValue {
  std::string where;
  std::string text;
};

std::vector<GivenValue> named_values(const std::vector<std::string>& inputs,
                                     const std::vector<std::string>& names) {
  if (names.empty())
    throw InputError("--input NAME=VALUE needs --circuit-info, which names the inputs");
  std::vector<GivenValue> values(names.size());
  for (const std::string& input : inputs) {
    const std::size_t equals = input.rfind('=');
    if (equals == std::string::npos)
      throw InputError("give every --input as NAME=VALUE, or none of them");
    const std::string name = input.substr(0, equals);
    const auto found = std::ranges::find(names, name);
    if (found == names.end() || name.empty()) {
      throw InputError(fmt::format(
          "the circuit has no input {}; it has {}{}", excerpt(name),
          fmt::join(std::span(names).first(std::min<std::size_t>(names.size(), 20)), ", "),
          names.size() > 20 ? " and more" : ""));
    }
    GivenValue& value = values[static_cast<std::size_t>(found - names.begin())];
    if (!value.where.empty()) throw InputError("input " + excerpt(name) + " is given twice");
    value = {"input " + name, input.substr(equals + 1)};
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i].where.empty())
      throw InputError(fmt::format("input {} of party {} is missing", excerpt(names[i]), i + 1));
  }
  return values;
}

std::vector<GivenValue> given_values(const Request& request, const std::vector<std::string>& names,
                                     std::vector<std::string>& notes) {
  if (std::ranges::any_of(request.inputs, [](const std::string& text) {
        return text.find('=') != std::string::npos;
      }))
    return named_values(request.inputs, names);
  std::vector<GivenValue> values;
  values.reserve(request.inputs.size());
  for (const std::string& text : request.inputs)
    values.push_back({fmt::format("input {}", values.size() + 1), text});
  if (!request.inputs_file) return values;
  const std::string& path = *request.inputs_file;
  const InputTable table =
      parse_file(path, [&](const std::string& text) { return read_input_table(text, names); });
  for (const auto& [line, number] : table.entries)
    values.push_back({fmt::format("{}: line {}", path, line), number});
  for (const std::string& note : table.notes) notes.push_back(fmt::format("{}: {}", path, note));
  return values;
}

void choose_quorums(const Request& request, Scenario& s) {
  s.quorum_size =
      s.seating == Seating::flat ? s.conditions.n : quorum_size_from(request, s.conditions);
  if (request.corrupt_seats && !s.conditions.idealised.contains(Ideal::quorums))
    throw InputError("--corrupt-seats needs --ideal quorums");
  const std::size_t f = s.quorum_size == 0 ? 0 : s.committee().f;
  s.corrupt_seats = request.corrupt_seats.value_or(f);
  if (s.corrupt_seats > f && !request.beyond_threshold) {
    throw InputError(
        fmt::format("a good quorum of {} has at most {} corrupt seats; --beyond-threshold "
                    "runs it anyway",
                    s.quorum_size, f));
  }
}

std::vector<Values> parse_inputs(const std::vector<GivenValue>& given, const Scenario& s) {
  const Field field(s.conditions.prime);
  if (given.empty()) return random_inputs(s.circuit, field, s.conditions.seed);
  const std::vector<std::size_t>& widths = s.circuit.input_widths;
  std::vector<Values> inputs(given.size());
  for (std::size_t i = 0; i < std::min(given.size(), widths.size()); ++i) {
    try {
      inputs[i] = to_wires(given[i].text, widths[i], s.circuit.domain, field, s.bit_order);
    } catch (const InputError& error) {
      throw InputError(given[i].where + ": " + error.what());
    }
  }
  if (given.size() != widths.size()) {
    const bool extra = given.size() > widths.size();
    throw InputError(fmt::format(
        "{}: the circuit has {} input values, but {} were given{}",
        (extra ? given[widths.size()] : given.back()).where, widths.size(), given.size(),
        extra ? "" : fmt::format(", so party {} is missing", given.size() + 1)));
  }
  return inputs;
}

}  // namespace

Conditions conditions_from(const Request& request, std::size_t n, Threshold theorem) {
  const auto network = named<Network>(request.network.value_or("sync"), network_names, "network");
  Conditions c{request.field.value_or(default_prime), n, {}, {}, {}, request.seed, network};
  for (const std::size_t id : request.corrupt_ids) {
    if (!c.corrupt.insert(party_among(id, n)).second)
      throw InputError(fmt::format("--corrupt-ids lists {} twice", id));
  }
  const std::size_t t = request.corrupt.value_or(c.corrupt.size());
  validate_parties(n, t);
  if (request.corrupt) c.corrupt = corrupt_at_random(n, t, request.seed);
  c.sizes =
      request.sizes ? named<Sizes>(*request.sizes, sizes_names, "sizes") : usual_sizes(t, network);
  if (request.corrupt && (request.adversary == "capture" || request.adversary == "break-graph")) {
    const Blueprint blueprint = blueprint_of(c, t);
    const auto* graph = std::get_if<ElectionGraph>(&blueprint);
    c.corrupt = graph != nullptr && request.adversary == "capture"
                    ? corrupt_by_graph(*graph, t)
                    : worst_corrupt_set(blueprint, t);
  }
  const bool quarter = theorem == Threshold::quorums && network == Network::async;
  const std::size_t fraction = quarter ? 4 : bad_fraction(network);
  if (t * fraction >= n && !request.beyond_threshold) {
    const int number = network == Network::sync ? 1 : 2;
    throw InputError(
        fmt::format("{} corrupt parties out of {} is outside Theorem {}, which needs t < n/{}; "
                    "--beyond-threshold runs it anyway",
                    t, n, quarter ? 6 : number, fraction));
  }
  c.attack = attack_named(request.adversary.value_or(t > 0 ? "random" : "none"));
  for (const std::string& part : request.ideal)
    c.idealised.insert(named<Ideal>(part, ideal_names, "part to idealise"));
  return c;
}

std::size_t planned_quorum_size(std::size_t n, std::size_t t, Network network) {
  if (const auto q = smallest_quorum_size({n, t, bad_fraction(network)}, default_failure))
    return *q;
  throw InputError(fmt::format(
      "no quorum size is likely to be good with {} of {} corrupt; give --quorum-size", t, n));
}

std::size_t quorum_size_from(const Request& request, const Conditions& c) {
  return request.quorum_size ? *request.quorum_size
                             : planned_quorum_size(c.n, c.corrupt.size(), c.network);
}

std::pair<Circuit, CircuitNames> circuit_from(const Request& request) {
  if (std::error_code error; !std::filesystem::exists(request.circuit, error)) {
    throw InputError(fmt::format("'{}' is neither a file nor a built-in circuit ({})",
                                 request.circuit, fmt::join(builtin_names, ", ")));
  }
  const Field field(request.field.value_or(default_prime));
  CircuitInfo info;
  if (request.circuit_info)
    info = parse_file(*request.circuit_info, [&](const std::string& text) {
      return read_circuit_info(text, field.prime());
    });
  return parse_file(request.circuit,
                    [&](const std::string& text) { return read_bristol(text, info); });
}

Scenario scenario_from(const Request& request, std::vector<std::string>& notes) {
  Scenario s;
  s.circuit_name = std::filesystem::path(request.circuit).filename().string();
  s.seating = named<Seating>(request.gadget, seating_names, "gadget");
  s.bit_order = named<BitOrder>(request.bit_order, bit_order_names, "bit order");
  const bool builtin = std::ranges::count(builtin_names, request.circuit) != 0;
  if (builtin && request.circuit_info)
    throw InputError("--circuit-info is for a circuit file, not a built-in");
  if (!builtin) std::tie(s.circuit, s.names) = circuit_from(request);
  const std::vector<GivenValue> given = given_values(request, s.names.inputs, notes);
  const std::size_t usual = builtin && !given.empty()
                                ? given.size()
                                : std::max(default_parties, s.circuit.input_widths.size());
  s.conditions = conditions_from(request, request.parties.value_or(usual));
  if (builtin) s.circuit = builtin_circuit(request.circuit, s.conditions.n).value();
  choose_quorums(request, s);
  s.inputs = parse_inputs(given, s);
  s.group = request.group;
  if (s.group > 0U && s.group_size() == 0)
    throw InputError("--group is for a synchronous run in quorums");
  if (s.group > max_wires) throw InputError("--group is too large; 0 takes all instances at once");
  validate(s);
  return s;
}

}  // namespace qmpc
