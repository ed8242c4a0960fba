#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace qmpc {

// The operations of arithmetic Bristol, in the order of their names.
enum class IntegerOp : std::uint8_t {
  constant,
  plus,
  negate,
  bit_not,
  logical_not,
  add,
  subtract,
  multiply,
  divide,
  modulo,
  power,
  equal,
  unequal,
  less,
  at_most,
  greater,
  at_least,
  shift_left,
  shift_right,
  bit_and,
  bit_or,
  bit_xor,
  logical_and,
  logical_or
};
inline constexpr std::array<std::string_view, 24> integer_op_names{
    "constant", "AUnaryAdd", "AUnarySub", "ABitNot", "ANot",   "AAdd", "ASub",     "AMul",
    "ADiv",     "AMod",      "APow",      "AEq",     "ANeq",   "ALt",  "ALEq",     "AGt",
    "AGEq",     "AShiftL",   "AShiftR",   "ABitAnd", "ABitOr", "AXor", "ABoolAnd", "ABoolOr"};

// Integers of 1 to 64 bits that wrap around, each held as its bits. A signed one is in two's
// complement. docs/formats.md defines the corner cases.
struct IntegerType {
  std::size_t width = 64;
  bool is_signed = false;

  [[nodiscard]] std::uint64_t wrapped(std::uint64_t x) const {
    return x << (64 - width) >> (64 - width);
  }
  [[nodiscard]] std::uint64_t apply(IntegerOp op, std::uint64_t a, std::uint64_t b) const;
  friend bool operator==(const IntegerType&, const IntegerType&) = default;
};

// What an arithmetic file means on such integers. The inputs are the first values, and each step
// gives the next.
struct IntegerCircuit {
  struct Step {
    IntegerOp op = IntegerOp::constant;
    std::uint64_t a = 0;  // The number of a value, or the bits of a constant.
    std::uint64_t b = 0;
    friend bool operator==(const Step&, const Step&) = default;
  };
  IntegerType type;
  std::size_t inputs = 0;
  std::vector<Step> steps{};
  std::vector<std::size_t> outputs{};

  [[nodiscard]] std::vector<std::uint64_t> evaluate(std::vector<std::uint64_t> values) const;
  friend bool operator==(const IntegerCircuit&, const IntegerCircuit&) = default;
};

// Throws InputError unless the width is in range and every value is given before it is read.
void validate(const IntegerCircuit& circuit);

}  // namespace qmpc
