#pragma once

#include "impl/runtime/circuits/builder.hpp"

namespace qmpc {

// Operations on numbers of equal width, as gates on their bits. Depth is rounds, so carries and
// comparisons take logarithmic depth.
class BitArithmetic {
 public:
  explicit BitArithmetic(Builder& builder) : builder_(&builder) {}

  static Number constant(std::uint64_t bits, std::size_t width);
  // None unless all its bits are constants.
  static std::optional<std::uint64_t> value_of(const Number& number);

  Signal bit(const Gate& shape, const Signal& a, const Signal& b) {
    return builder_->gate(shape, a, b);
  }
  Number bitwise(const Gate& shape, Number a, const Number& b);
  Signal any(const Number& a);
  Signal equal(const Number& a, const Number& b);
  Signal less(Number a, Number b, bool is_signed);

  // These two give one bit more: the carry, or the borrow.
  Number add(const Number& a, const Number& b);
  Number subtract(const Number& a, const Number& b);
  // All the terms, by carry-save adders and one last carry. Column k holds bits of weight 2^k.
  Number sum(std::vector<Number> columns);
  Number multiply(const Number& a, const Number& b);
  Number power(Number base, std::uint64_t exponent);
  Number negate_if(const Signal& negative, const Number& a);

  struct Division {
    Number quotient;
    Number remainder;
  };
  // Towards zero. By zero, the quotient is all ones and the remainder is a.
  Division divide(const Number& a, const Number& b, bool is_signed);

  // The amount is unsigned. Each bit that comes in is `fill`.
  Number shift_right(Number a, const Number& amount, const Signal& fill);
  Number shift_left(Number a, const Number& amount);

 private:
  // Whether a run of bits makes a carry, and whether it passes one on. It never does both.
  struct Run {
    Signal makes;
    Signal passes;
  };
  Run join(const Run& low, const Run& high);
  Number with_carries(const Number& a, const Number& b, const Gate& makes, const Gate& passes);
  Division divide_unsigned(const Number& a, const Number& b);

  Builder* builder_;
};

}  // namespace qmpc
