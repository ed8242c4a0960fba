#pragma once

#include <set>

#include <nlohmann/json.hpp>

#include "runs/words.hpp"

namespace qmpc {

// Parses the text and gives it to `read`. Whatever goes wrong in either is an InputError.
auto read_json(std::string_view text, const auto& read) {
  using Event = nlohmann::json::parse_event_t;
  std::vector<std::set<std::string>> keys;
  // The library would let the last of two equal keys win.
  const auto watch = [&](int depth, Event event, const nlohmann::json& parsed) {
    if (depth > 64) throw InputError("it is nested more than 64 deep");
    if (event == Event::object_start) keys.emplace_back();
    if (event == Event::object_end) keys.pop_back();
    if (event == Event::key && !keys.back().insert(parsed.get<std::string>()).second)
      throw InputError("the key " + excerpt(parsed.get<std::string>()) + " is repeated");
    return true;
  };
  try {
    return read(nlohmann::json::parse(text, watch));
  } catch (const nlohmann::json::exception& error) {
    const std::string_view what = error.what();
    throw InputError(std::string(what.substr(what.find("] ") + 2, 300)));
  }
}

}  // namespace qmpc
