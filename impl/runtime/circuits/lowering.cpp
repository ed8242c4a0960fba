#include "impl/runtime/circuits/lowering.hpp"

#include <map>

#include "impl/runtime/circuits/bit_arithmetic.hpp"
#include "impl/runtime/circuits/rewiring.hpp"

namespace qmpc {
namespace {

class Lowering {
 public:
  Lowering(const IntegerCircuit& circuit, const std::vector<std::size_t>& widths)
      : type_(circuit.type), builder_(Domain::bits, circuit.inputs, type_.width) {
    for (std::size_t i = 0; i < circuit.inputs; ++i) {
      Number& input = values_.emplace_back(builder_.input(i));
      std::ranges::fill(std::span(input).subspan(widths[i]), Signal{});
    }
    for (const IntegerCircuit::Step& step : circuit.steps) {
      Number value = step.op == IntegerOp::constant ? BitArithmetic::constant(step.a, type_.width)
                                                    : apply(step);
      // That drops a carry, and gives a truth value its zeros.
      value.resize(type_.width);
      values_.push_back(std::move(value));
    }
    for (const std::size_t k : circuit.outputs) builder_.output(values_[k]);
  }
  [[nodiscard]] const Circuit& circuit() const { return builder_.circuit(); }

 private:
  Signal no(const Signal& a) { return bits_.bit(gates::bit_not({}), a, a); }

  // A quotient and its remainder share one division.
  const BitArithmetic::Division& division(const IntegerCircuit::Step& step) {
    const std::pair operands(step.a, step.b);
    if (!divisions_.contains(operands))
      divisions_[operands] = bits_.divide(values_[step.a], values_[step.b], type_.is_signed);
    return divisions_.at(operands);
  }

  Number power(const Number& base, const Number& exponent) {
    const std::optional<std::uint64_t> known = BitArithmetic::value_of(exponent);
    if (!known || (type_.is_signed && exponent.back().constant == 1))
      throw InputError("the exponent of APow must be a constant, and not negative");
    return bits_.power(base, *known);
  }

  Number apply(const IntegerCircuit::Step& step) {
    const Number& a = values_[step.a];
    const Number& b = values_[step.b];
    switch (step.op) {
      case IntegerOp::negate:
        return bits_.subtract(Number(a.size()), a);
      case IntegerOp::bit_not:
        return bits_.bitwise(gates::bit_not({}), a, a);
      case IntegerOp::logical_not:
        return {no(bits_.any(a))};
      case IntegerOp::add:
        return bits_.add(a, b);
      case IntegerOp::subtract:
        return bits_.subtract(a, b);
      case IntegerOp::multiply:
        return bits_.multiply(a, b);
      case IntegerOp::divide:
        return division(step).quotient;
      case IntegerOp::modulo:
        return division(step).remainder;
      case IntegerOp::power:
        return power(a, b);
      case IntegerOp::equal:
        return {bits_.equal(a, b)};
      case IntegerOp::unequal:
        return {no(bits_.equal(a, b))};
      case IntegerOp::less:
        return {bits_.less(a, b, type_.is_signed)};
      case IntegerOp::at_most:
        return {no(bits_.less(b, a, type_.is_signed))};
      case IntegerOp::greater:
        return {bits_.less(b, a, type_.is_signed)};
      case IntegerOp::at_least:
        return {no(bits_.less(a, b, type_.is_signed))};
      case IntegerOp::shift_left:
        return bits_.shift_left(a, b);
      case IntegerOp::shift_right:
        return bits_.shift_right(a, b, type_.is_signed ? a.back() : Signal{});
      case IntegerOp::bit_and:
        return bits_.bitwise(gates::multiply({}, {}), a, b);
      case IntegerOp::bit_or:
        return bits_.bitwise(gates::bit_or({}, {}), a, b);
      case IntegerOp::bit_xor:
        return bits_.bitwise(gates::bit_xor({}, {}), a, b);
      case IntegerOp::logical_and:
      case IntegerOp::logical_or: {
        const Signal first = bits_.any(a);
        const Signal second = bits_.any(b);
        return {bits_.bit(
            step.op == IntegerOp::logical_or ? gates::bit_or({}, {}) : gates::multiply({}, {}),
            first, second)};
      }
      default:
        return a;
    }
  }

  IntegerType type_;
  Builder builder_;
  BitArithmetic bits_{builder_};
  std::vector<Number> values_;
  std::map<std::pair<std::uint64_t, std::uint64_t>, BitArithmetic::Division> divisions_;
};

}  // namespace

Circuit lowered(const IntegerCircuit& circuit, const std::vector<bool>& truth_values) {
  validate(circuit);
  if ((circuit.inputs + circuit.steps.size() + circuit.outputs.size()) * circuit.type.width >
      max_wires)
    throw InputError("at this width the circuit has more than " + std::to_string(max_wires) +
                     " wires");
  std::vector<std::size_t> widths(circuit.inputs, circuit.type.width);
  std::vector<std::size_t> places;  // No gate reads the wires that a truth value lacks.
  for (std::size_t i = 0, first = 0; i < widths.size(); first += widths[i++]) {
    if (i < truth_values.size() && truth_values[i]) widths[i] = 1;
    for (std::size_t k = 0; k < circuit.type.width; ++k) places.push_back(first + k);
  }
  return pruned(with_inputs(Lowering(circuit, widths).circuit(), widths, places));
}

}  // namespace qmpc
