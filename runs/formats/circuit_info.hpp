#pragma once

#include "runs/formats/bristol.hpp"

namespace qmpc {

// The JSON that circom-2-arithc writes beside a circuit. Throws InputError, also for a constant
// that is outside the field.
[[nodiscard]] CircuitInfo read_circuit_info(std::string_view text, std::uint64_t prime);

}  // namespace qmpc
