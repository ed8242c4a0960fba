#pragma once

#include <string>
#include <string_view>

#include "impl/runtime/algebra/field.hpp"
#include "spec/circuit.hpp"

// Between the numbers that people write and the wires that carry them.
namespace qmpc {

enum class BitOrder : std::uint8_t { lsb, msb };  // Which bit a value's first wire carries.
inline constexpr std::array<std::string_view, 2> bit_order_names{"lsb", "msb"};

struct Notation {
  Domain domain = Domain::bits;
  BitOrder order = BitOrder::lsb;
  // Two's complement on two bits or more, or the nearest to 0 in the field.
  bool is_signed = false;
  std::uint64_t prime = default_prime;
};

// Decimal or 0x hex, of any width. Throws InputError if it is no number or does not fit.
[[nodiscard]] Values to_wires(std::string_view number, std::size_t width, const Notation& notation);

[[nodiscard]] std::string to_decimal(std::span<const Element> wires, const Notation& notation);

// The output values of a circuit, from all its output wires; none from none.
[[nodiscard]] std::vector<std::string> output_values(const Circuit& circuit,
                                                     std::span<const Element> wires,
                                                     const Notation& notation);

}  // namespace qmpc
