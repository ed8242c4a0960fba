#include <fmt/format.h>

#include "runs/formats/bristol.hpp"
#include "runs/formats/json_text.hpp"

namespace qmpc {

namespace {

std::size_t wire_index(const nlohmann::json& json, const std::string& name) {
  if (!json.is_number_unsigned() || json.get<std::uint64_t>() >= max_wires)
    throw InputError(
        fmt::format("the wire of {} is not a whole number below {}", excerpt(name), max_wires));
  return json.get<std::size_t>();
}

// A number, a truth value or a string. A negative one counts down from the prime.
std::int64_t constant_value(const nlohmann::json& json, const std::string& name,
                            std::optional<std::uint64_t> prime) {
  const std::string text = json.is_string() ? json.get<std::string>() : json.dump();
  if (text == "true" || text == "false") return text == "true" ? 1 : 0;
  if (const auto bits = integer_in<std::uint64_t>(text); bits && !prime)
    return static_cast<std::int64_t>(*bits);
  const auto value = integer_in<std::int64_t>(text);
  const auto limit = static_cast<std::int64_t>(prime.value_or(0));
  if (value && (!prime || (*value < limit && *value > -limit))) return *value;
  throw InputError(fmt::format(
      "the constant {} is {}, which is not a whole number {}", excerpt(name), excerpt(text),
      prime ? fmt::format("in the field of size {}", *prime) : "of 64 bits"));
}

void fix(CircuitInfo& info, std::size_t wire, std::int64_t value) {
  if (info.constants.emplace(wire, value).first->second != value)
    throw InputError(fmt::format("two different constants are on wire {}", wire));
  if (info.constants.size() > max_numbers)
    throw InputError(fmt::format("it is above the limit of {} constant wires", max_numbers));
}

CircuitInfo from_maps(const nlohmann::json& json, std::optional<std::uint64_t> prime) {
  const auto section = [&](const char* key) { return json.value(key, nlohmann::json::object_t()); };
  CircuitInfo info;
  std::set<std::size_t> taken;
  for (const auto& [name, wire] : section("input_name_to_wire_index")) {
    info.inputs.push_back({name, wire_index(wire, name)});
    if (!taken.insert(info.inputs.back().wire).second)
      throw InputError(fmt::format("two inputs are on wire {}", wire.dump()));
  }
  for (const auto& [name, constant] : section("constants"))
    fix(info, wire_index(constant.at("wire_index"), name),
        constant_value(constant.at("value"), name, prime));
  for (const auto& [name, wire] : section("output_name_to_wire_index"))
    info.outputs.push_back({name, wire_index(wire, name)});
  return info;
}

CircuitInfo::Port listed_port(const nlohmann::json& json) {
  const auto name = json.at("name").get<std::string>();
  const nlohmann::json width = json.value("width", nlohmann::json(1U));
  if (!width.is_number_unsigned() || width == 0 || width > max_wires)
    throw InputError(fmt::format("the width of {} is not from 1 to {}", excerpt(name), max_wires));
  return {name, wire_index(json.at("address"), name), width.get<std::size_t>()};
}

std::vector<CircuitInfo::Port> listed_ports(const nlohmann::json& json, const char* key) {
  std::vector<CircuitInfo::Port> ports;
  std::set<std::string> names;
  for (const nlohmann::json& entry : json.value(key, nlohmann::json::array_t())) {
    if (!names.insert(ports.emplace_back(listed_port(entry)).name).second)
      throw InputError(fmt::format("two {} are called {}", key, excerpt(ports.back().name)));
  }
  return ports;
}

// A constant of several wires is a number in bits.
CircuitInfo from_lists(const nlohmann::json& json, std::optional<std::uint64_t> prime,
                       BitOrder order) {
  CircuitInfo info{listed_ports(json, "inputs"), listed_ports(json, "outputs"), {}};
  for (const nlohmann::json& entry : json.value("constants", nlohmann::json::array_t())) {
    const CircuitInfo::Port port = listed_port(entry);
    const nlohmann::json& value = entry.at("value");
    const std::size_t width = port.width.value();
    if (width == 1) {
      fix(info, port.wire, constant_value(value, port.name, prime));
      continue;
    }
    if (width > 4096)
      throw InputError(
          fmt::format("the constant {} is above the limit of 4096 bits", excerpt(port.name)));
    std::string text = value.is_string() ? value.get<std::string>() : value.dump();
    if (value.is_boolean()) text = value.get<bool>() ? "1" : "0";
    const Values bits = to_wires(text, width, {Domain::bits, order, text.starts_with('-')});
    for (std::size_t k = 0; k < width; ++k)
      fix(info, port.wire + k, static_cast<std::int64_t>(bits[k].residue));
  }
  return info;
}

}  // namespace

CircuitInfo read_circuit_info(std::string_view text, std::optional<std::uint64_t> prime,
                              BitOrder order) {
  return read_json(text, [&](const nlohmann::json& json) {
    if (json.contains("input_name_to_wire_index")) return from_maps(json, prime);
    if (json.contains("inputs") && json.contains("outputs")) return from_lists(json, prime, order);
    throw InputError(
        "it has neither 'input_name_to_wire_index' nor lists of 'inputs' and 'outputs', so it is "
        "not circom-2-arithc's or Summon's circuit info");
  });
}

}  // namespace qmpc
