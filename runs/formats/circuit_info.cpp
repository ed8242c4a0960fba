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

// A number or, as later versions write it, a string. A negative one counts down from the prime.
std::int64_t constant_value(const nlohmann::json& json, const std::string& name,
                            std::uint64_t prime) {
  const std::string text = json.is_string() ? json.get<std::string>() : json.dump();
  const auto value = integer_in<std::int64_t>(text);
  const auto limit = static_cast<std::int64_t>(prime);
  if (!value || *value >= limit || *value <= -limit) {
    throw InputError(
        fmt::format("the constant {} is {}, which is not a whole number in the field of size {}",
                    excerpt(name), excerpt(text), prime));
  }
  return *value;
}

}  // namespace

CircuitInfo read_circuit_info(std::string_view text, std::uint64_t prime) {
  return read_json(text, [&](const nlohmann::json& json) {
    if (!json.contains("input_name_to_wire_index"))
      throw InputError(
          "it has no key 'input_name_to_wire_index', so it is not circom-2-arithc's circuit info");
    const auto section = [&](const char* key) {
      return json.value(key, nlohmann::json::object_t());
    };
    CircuitInfo info;
    for (const auto& [name, wire] : section("input_name_to_wire_index")) {
      if (!info.inputs.emplace(wire_index(wire, name), name).second)
        throw InputError(fmt::format("two inputs are on wire {}", wire.dump()));
    }
    for (const auto& [name, constant] : section("constants")) {
      const std::size_t wire = wire_index(constant.at("wire_index"), name);
      const std::int64_t value = constant_value(constant.at("value"), name, prime);
      if (info.constants.emplace(wire, value).first->second != value)
        throw InputError(fmt::format("two different constants are on wire {}", wire));
    }
    for (const auto& [name, wire] : section("output_name_to_wire_index"))
      info.outputs[name] = wire_index(wire, name);
    return info;
  });
}

}  // namespace qmpc
