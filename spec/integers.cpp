#include "spec/integers.hpp"

#include <algorithm>
#include <string>

#include "spec/error.hpp"

namespace qmpc {

std::uint64_t IntegerType::apply(IntegerOp op, std::uint64_t a, std::uint64_t b) const {
  // 128 bits hold every value and quotient, signed or not.
  const auto number = [this](std::uint64_t bits) {
    const bool negative = is_signed && bits >> (width - 1) != 0;
    return __int128_t{bits} - (negative ? __int128_t{1} << width : 0);
  };
  const __int128_t x = number(a);
  const __int128_t y = number(b);
  const auto bits = [this](auto value) { return wrapped(static_cast<std::uint64_t>(value)); };
  switch (op) {
    case IntegerOp::constant:
    case IntegerOp::plus:
      return bits(a);
    case IntegerOp::negate:
      return bits(-x);
    case IntegerOp::bit_not:
      return bits(~a);
    case IntegerOp::logical_not:
      return bits(a == 0);
    case IntegerOp::add:
      return bits(a + b);
    case IntegerOp::subtract:
      return bits(a - b);
    case IntegerOp::multiply:
      return bits(a * b);
    case IntegerOp::divide:
      return bits(y == 0 ? -1 : x / y);
    case IntegerOp::modulo:
      return bits(y == 0 ? x : x % y);
    case IntegerOp::power: {
      std::uint64_t result = 1;
      for (; b != 0; b /= 2, a *= a) result *= b % 2 == 1 ? a : 1;
      return bits(result);
    }
    case IntegerOp::equal:
      return bits(x == y);
    case IntegerOp::unequal:
      return bits(x != y);
    case IntegerOp::less:
      return bits(x < y);
    case IntegerOp::at_most:
      return bits(x <= y);
    case IntegerOp::greater:
      return bits(x > y);
    case IntegerOp::at_least:
      return bits(x >= y);
    case IntegerOp::shift_left:
      return b >= width ? 0 : bits(a << b);
    case IntegerOp::shift_right:
      return bits(x >> std::min<std::uint64_t>(b, width));
    case IntegerOp::bit_and:
      return a & b;
    case IntegerOp::bit_or:
      return a | b;
    case IntegerOp::bit_xor:
      return a ^ b;
    case IntegerOp::logical_and:
      return bits(a != 0 && b != 0);
    default:
      return bits(a != 0 || b != 0);
  }
}

std::vector<std::uint64_t> IntegerCircuit::evaluate(std::vector<std::uint64_t> values) const {
  for (const auto& [op, a, b] : steps)
    values.push_back(op == IntegerOp::constant ? type.wrapped(a)
                                               : type.apply(op, values[a], values[b]));
  std::vector<std::uint64_t> results;
  results.reserve(outputs.size());
  for (const std::size_t k : outputs) results.push_back(values[k]);
  return results;
}

void validate(const IntegerCircuit& circuit) {
  if (const std::size_t width = circuit.type.width;
      width < (circuit.type.is_signed ? 2 : 1) || width > 64)
    throw InputError("the width must be from 1 to 64, and at least 2 if signed, not " +
                     std::to_string(width));
  std::size_t given = circuit.inputs;
  bool in_order = true;
  for (const auto& [op, a, b] : circuit.steps) {
    in_order = in_order && (op == IntegerOp::constant || std::max(a, b) < given);
    ++given;
  }
  if (!in_order || std::ranges::any_of(circuit.outputs, [&](std::size_t k) { return k >= given; }))
    throw InputError("an integer is read before it is written");
}

}  // namespace qmpc
