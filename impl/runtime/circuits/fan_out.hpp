#pragma once

#include "spec/circuit.hpp"

namespace qmpc {

// Section 4 assumes a constant fan-out, since a wire's quorum joins the gadget of every reader.
inline constexpr std::size_t max_fan_out = 4;

// The same function, with trees of copy gates so that no wire has more than max_fan_out readers.
[[nodiscard]] Circuit limit_fan_out(const Circuit& circuit);

// For each wire, how many gates read it.
[[nodiscard]] std::vector<std::size_t> count_readers(const Circuit& circuit);

}  // namespace qmpc
