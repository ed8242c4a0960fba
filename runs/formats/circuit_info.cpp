#include <set>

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

// From a number, a truth value or a string.
std::string constant_text(const nlohmann::json& json) {
  std::string text =
      json.is_string() ? json.get<std::string>() : whole_number_in(json).value_or(json.dump());
  if (text == "true" || text == "false") return text == "true" ? "1" : "0";
  return text;
}

// A negative one counts down from the prime.
std::int64_t constant_value(const std::string& text, const std::string& name,
                            const Arithmetic& in) {
  if (const auto bits = integer_in<std::uint64_t>(text); bits && in.width)
    return static_cast<std::int64_t>(*bits);
  const auto value = integer_in<std::int64_t>(text);
  const auto limit = static_cast<std::int64_t>(in.prime);
  if (value && (in.width || (*value < limit && *value > -limit))) return *value;
  throw InputError(fmt::format(
      "the constant {} is {}, which is not a whole number {}", excerpt(name), excerpt(text),
      in.width ? "of 64 bits" : fmt::format("in the field of size {}", in.prime)));
}

// Summon writes -k as 2^32 - k or 2^64 - k. On integers of no more bits than that, the two are one
// number. Elsewhere it is -k only if it could be nothing else, and a note says which was taken.
std::string with_its_sign(const std::string& text, const std::string& name, const Arithmetic& in,
                          std::vector<std::string>& notes) {
  const std::uint64_t value = integer_in<std::uint64_t>(text).value_or(0);
  const std::size_t word = value >> 32U == 0 ? 32 : 64;
  if (value >> (word - 1) == 0) return text;
  const std::uint64_t k = IntegerType{word}.wrapped(0 - value);
  const bool fits_as_written = in.width ? *in.width >= word : value < in.prime;
  const bool fits_negated =
      in.width ? *in.width > 64 || (k - 1) >> (std::max<std::size_t>(*in.width, 1) - 1) == 0
               : k < in.prime;
  if (!fits_as_written && !fits_negated) return text;
  const std::string meant = fits_as_written ? text : fmt::format("-{}", k);
  if ((!in.width || *in.width > word) && notes.size() < 5) {
    notes.push_back(fmt::format(
        "the constant {} is {}, which is also how Summon writes -{}. It is taken as {}{}",
        excerpt(name), text, k, meant,
        fits_as_written ? "; to get the negative number, write that in the circuit info" : ""));
  }
  return meant;
}

void fix(CircuitInfo& info, std::size_t wire, std::int64_t value) {
  if (info.constants.emplace(wire, value).first->second != value)
    throw InputError(fmt::format("two different constants are on wire {}", wire));
  if (info.constants.size() > max_numbers)
    throw InputError(fmt::format("it is above the limit of {} constant wires", max_numbers));
}

CircuitInfo from_maps(const nlohmann::json& json, const Arithmetic& in) {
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
        constant_value(constant_text(constant.at("value")), name, in));
  for (const auto& [name, wire] : section("output_name_to_wire_index"))
    info.outputs.push_back({name, wire_index(wire, name)});
  return info;
}

CircuitInfo::Port listed_port(const nlohmann::json& json) {
  const auto name = json.at("name").get<std::string>();
  const nlohmann::json width = json.value("width", nlohmann::json(1U));
  if (!width.is_number_unsigned() || width == 0 || width > max_wires)
    throw InputError(fmt::format("the width of {} is not from 1 to {}", excerpt(name), max_wires));
  const nlohmann::json type = json.value("type", nlohmann::json());
  return {name, wire_index(json.at("address"), name), width.get<std::size_t>(),
          type == "bool" || type == "boolean"};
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
CircuitInfo from_lists(const nlohmann::json& json, const Arithmetic& in) {
  CircuitInfo info{listed_ports(json, "inputs"), listed_ports(json, "outputs"), {}};
  for (const nlohmann::json& entry : json.value("constants", nlohmann::json::array_t())) {
    const CircuitInfo::Port port = listed_port(entry);
    std::string text = constant_text(entry.at("value"));
    const std::size_t width = port.width.value();
    if (width == 1) {
      fix(info, port.wire,
          constant_value(with_its_sign(text, port.name, in, info.notes), port.name, in));
      continue;
    }
    if (width > 4096)
      throw InputError(
          fmt::format("the constant {} is above the limit of 4096 bits", excerpt(port.name)));
    text = with_its_sign(text, port.name, {.width = width}, info.notes);
    const Values bits = to_wires(text, width, {Domain::bits, in.order, text.starts_with('-')});
    for (std::size_t k = 0; k < width; ++k)
      fix(info, port.wire + k, static_cast<std::int64_t>(bits[k].residue));
  }
  return info;
}

}  // namespace

std::optional<std::pair<std::string, std::string>> split_whole_circuit(std::string_view text) {
  if (!trimmed(text).starts_with('{')) return std::nullopt;
  return read_json(text, [](const nlohmann::json& json) {
    const nlohmann::json& whole = json.contains("circuit") ? json.at("circuit") : json;
    if (!whole.contains("bristol") || !whole.contains("info"))
      throw InputError(
          "a circuit in JSON has the keys 'bristol' and 'info'; circuit info by itself goes to "
          "--circuit-info");
    return std::pair(whole.at("bristol").get<std::string>(), whole.at("info").dump());
  });
}

CircuitInfo read_circuit_info(std::string_view text, const Arithmetic& arithmetic) {
  return read_json(text, [&](const nlohmann::json& whole) {
    const nlohmann::json& json = whole.contains("info") ? whole.at("info") : whole;
    if (json.contains("input_name_to_wire_index")) return from_maps(json, arithmetic);
    if (json.contains("inputs") && json.contains("outputs")) return from_lists(json, arithmetic);
    throw InputError(
        "it has neither 'input_name_to_wire_index' nor lists of 'inputs' and 'outputs', so it is "
        "not circom-2-arithc's or Summon's circuit info");
  });
}

}  // namespace qmpc
