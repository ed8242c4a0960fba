#pragma once

#include "spec/circuit.hpp"
#include "spec/integers.hpp"

namespace qmpc {

// The same function on bits, lowest first, with one input value for each integer. Throws InputError
// if an exponent is no constant, or if the circuit grows too large.
// An input that `truth_values` marks is 0 or 1, and has one wire.
[[nodiscard]] Circuit lowered(const IntegerCircuit& circuit,
                              const std::vector<bool>& truth_values = {});

}  // namespace qmpc
