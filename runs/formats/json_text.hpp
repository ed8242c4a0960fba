#pragma once

#include <nlohmann/json.hpp>

#include "runs/words.hpp"

namespace qmpc {

// Throws InputError for a repeated key, for deep nesting and for a fraction that would be rounded
// to a whole number, and nlohmann::json::exception for text that is no JSON.
[[nodiscard]] nlohmann::json parse_json(std::string_view text);

// Parses the text and gives it to `read`. Whatever goes wrong in either is an InputError.
auto read_json(std::string_view text, const auto& read) {
  try {
    return read(parse_json(text));
  } catch (const nlohmann::json::exception& error) {
    const std::string_view what = error.what();
    throw InputError(std::string(what.substr(what.find("] ") + 2, 300)));
  }
}

// The digits of a whole number, also of one that is written as 4.0 or 1e3 and can have lost none.
[[nodiscard]] std::optional<std::string> whole_number_in(const nlohmann::json& json);

}  // namespace qmpc
