#pragma once

#include "spec/circuit.hpp"
#include "spec/integers.hpp"

namespace qmpc {

// The same function on bits, lowest first, with one input value for each integer. Throws InputError
// if an exponent is no constant, or if the circuit grows too large.
[[nodiscard]] Circuit lowered(const IntegerCircuit& circuit);

}  // namespace qmpc
