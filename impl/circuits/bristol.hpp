#pragma once

#include <string_view>

#include "spec/circuit.hpp"

namespace qmpc {

// Reads Bristol Fashion, the older Bristol format, or arithmetic Bristol; the text shows which.
// Throws InputError with the line and the cause.
[[nodiscard]] Circuit read_bristol(std::string_view text);

}  // namespace qmpc
