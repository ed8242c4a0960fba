#pragma once

#include <string_view>

#include "runs/scenario.hpp"

namespace qmpc {

// What circom-2-arithc says about a circuit in a file beside it, by the circuit file's wire
// numbers.
struct CircuitInfo {
  std::map<std::size_t, std::string> inputs;
  std::map<std::size_t, std::int64_t> constants;
  std::map<std::string, std::size_t> outputs;
};

// Reads Bristol Fashion, the older Bristol format, or arithmetic Bristol; the text shows which.
// Throws InputError with the line and the cause.
[[nodiscard]] Circuit read_bristol(std::string_view text);

// A constant wire becomes a gate, and so no party's input.
[[nodiscard]] std::pair<Circuit, CircuitNames> read_bristol(std::string_view text,
                                                            const CircuitInfo& info);

// The JSON that circom-2-arithc writes beside a circuit. Throws InputError, also for a constant
// that is outside the field.
[[nodiscard]] CircuitInfo read_circuit_info(std::string_view text, std::uint64_t prime);

}  // namespace qmpc
