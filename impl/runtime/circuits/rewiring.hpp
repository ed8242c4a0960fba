#pragma once

#include <span>

#include "spec/circuit.hpp"

namespace qmpc {

// The same gates behind other inputs: input wire k becomes wire places[k] of those.
[[nodiscard]] Circuit with_inputs(Circuit circuit, std::vector<std::size_t> input_widths,
                                  std::span<const std::size_t> places);

// Without the gates that no output depends on.
[[nodiscard]] Circuit pruned(Circuit circuit);

// For a committee that opens all outputs to everybody. Each output wire that is for one party alone
// gets a pad added, which is a further input wire, in the same order.
[[nodiscard]] Circuit with_pads(const Circuit& circuit);

}  // namespace qmpc
