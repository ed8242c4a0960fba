#pragma once

#include "spec/circuit.hpp"

// The usual gates, as instances of the one kind. The Boolean ones expect bits.
namespace qmpc::gates {

inline Gate constant(std::int64_t value) { return {value, 0, 0, 0, {}, {}}; }
inline Gate copy(WireId a) { return {0, 1, 0, 0, a, a}; }
inline Gate add(WireId a, WireId b) { return {0, 1, 1, 0, a, b}; }
inline Gate subtract(WireId a, WireId b) { return {0, 1, -1, 0, a, b}; }
inline Gate multiply(WireId a, WireId b) { return {0, 0, 0, 1, a, b}; }
inline Gate bit_xor(WireId a, WireId b) { return {0, 1, 1, -2, a, b}; }
inline Gate bit_or(WireId a, WireId b) { return {0, 1, 1, -1, a, b}; }
// The Boolean gate with its output negated.
inline Gate negated(Gate g) { return {1 - g.c0, -g.c1, -g.c2, -g.c3, g.a, g.b}; }
inline Gate bit_not(WireId a) { return {1, -1, 0, 0, a, a}; }

}  // namespace qmpc::gates
