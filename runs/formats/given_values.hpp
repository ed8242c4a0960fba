#pragma once

#include "runs/formats/request.hpp"

namespace qmpc {

struct GivenValue {
  std::string where;  // Or, before it is placed, the input's name.
  std::string text;
};

// A JSON object of names and values, or a list of values. Lists and objects inside it give names
// such as `x[1]` and `point.x`. Throws InputError.
[[nodiscard]] std::vector<GivenValue> read_json_inputs(std::string_view text);

// The request's inputs in the order of the circuit's, from its arguments or its file. `owners` is
// empty if party i owns input i. `notes` gets what the user should check. Throws InputError.
[[nodiscard]] std::vector<GivenValue> given_values(const Request& request,
                                                   const std::vector<std::string>& names,
                                                   const std::vector<std::size_t>& owners,
                                                   std::vector<std::string>& notes);

}  // namespace qmpc
