#pragma once

#include <optional>

#include "spec/circuit.hpp"

namespace qmpc {

// The value m - r, for a public m and the r on this wire. Without a wire it is 0.
struct MaskedOperand {
  Element masked;
  std::optional<WireId> mask;
};

// Appends linear gates that work out the gate on two such values, and gives the last one's wire.
// If the gate multiplies, `product` has the product of the masks.
WireId append_on_masks(Circuit& circuit, std::size_t input_wires, const Gate& gate,
                       const MaskedOperand& a, const MaskedOperand& b, WireId product);

}  // namespace qmpc
