#pragma once

#include "runs/formats/json_text.hpp"
#include "runs/scenario.hpp"

// What a scenario file and the file of a user's counterexample have in common. The readers throw
// InputError, or what read_json turns into one.
namespace qmpc::saved_json {

using Json = nlohmann::json;

inline constexpr std::string_view counterexample_format_name = "qmpc-counterexample";

// Numbers that may pass 2^53 are strings, which no JSON tool rounds.
template <class Int>
Int wide(const Json& json) {
  const auto& text = json.get_ref<const std::string&>();
  if (const auto value = integer_in<Int>(text)) return *value;
  throw InputError(excerpt(text) + " is not a whole number in range");
}

[[nodiscard]] std::size_t small(const Json& json);
[[nodiscard]] inline const Json::array_t& list(const Json& json) {
  return json.get_ref<const Json::array_t&>();
}

void require_format(const Json& json, std::string_view format, std::string_view what,
                    std::uint64_t latest_version);
// All but what concerns quorums and the CMPC.
void add_conditions(Json& json, const Conditions& c);
[[nodiscard]] Conditions conditions_from_json(const Json& json);
[[nodiscard]] Json inputs_to_json(const std::vector<Values>& inputs);
[[nodiscard]] std::vector<Values> inputs_from_json(const Json& json);
[[nodiscard]] Json views_to_json(const ViewTest& test);
[[nodiscard]] ViewTest views_from_json(const Json& json);
// One key a line: short enough to edit, and a large circuit stays one line.
[[nodiscard]] std::string text_of(const Json& json);

}  // namespace qmpc::saved_json
