#include "impl/runtime/circuits/lowering.hpp"

#include <gtest/gtest.h>

#include "runs/evaluation.hpp"
#include "runs/formats/request.hpp"

namespace qmpc {
namespace {

using Numbers = std::vector<std::uint64_t>;

Numbers through_bits(const Circuit& circuit, const Numbers& inputs) {
  Values wires;
  for (const std::uint64_t number : inputs) {
    for (std::size_t k = 0; k < circuit.input_widths.front(); ++k)
      wires.push_back({number >> k & 1U});
  }
  std::uint64_t result = 0;
  std::size_t k = 0;
  for (const Element bit : spec::Zp().evaluate(circuit, wires)) {
    EXPECT_LE(bit.residue, 1U);
    result |= bit.residue << k++;
  }
  return {result};
}

// The operation on two inputs or, with a constant, on the first and that.
IntegerCircuit one_step(IntegerType type, IntegerOp op, std::optional<std::uint64_t> second = {}) {
  return {type, 2, {{IntegerOp::constant, second.value_or(0)}, {op, 0, second ? 2U : 1U}}, {3}};
}

std::size_t wrong_results(const IntegerCircuit& integers, const Circuit& bits,
                          const std::vector<Numbers>& inputs) {
  return static_cast<std::size_t>(std::ranges::count_if(inputs, [&](const Numbers& pair) {
    return through_bits(bits, pair) != integers.evaluate(pair);
  }));
}

std::vector<Numbers> pairs_for(IntegerType type) {
  std::vector<Numbers> pairs;
  if (type.width <= 5) {
    for (std::uint64_t code = 0; code < 1U << 2 * type.width; ++code)
      pairs.push_back({type.wrapped(code), code >> type.width});
    return pairs;
  }
  const std::uint64_t top = std::uint64_t{1} << (type.width - 1);
  const Numbers edges{
      0, 1, type.width - 1, type.width, top - 1, top, type.wrapped(~std::uint64_t{0})};
  for (const std::uint64_t a : edges) {
    for (const std::uint64_t b : edges) pairs.push_back({a, b});
  }
  Stream stream(type.width, "integers");
  while (pairs.size() < 150) {
    const std::uint64_t a = type.wrapped(stream.word());
    const std::uint64_t b = type.wrapped(stream.word());
    pairs.push_back({a, pairs.size() % 2 == 0 ? b : b >> stream.below(type.width)});
  }
  return pairs;
}

// On two inputs, and with some constants.
std::vector<IntegerCircuit> variants_of(IntegerType type, IntegerOp op) {
  const auto [width, is_signed] = type;
  std::vector<IntegerCircuit> circuits;
  if (op != IntegerOp::power) circuits.push_back(one_step(type, op));
  for (std::uint64_t c = 0; c < (width == 4 ? 16 : 4); c += width > 8 ? 3 : 1) {
    if (op != IntegerOp::power || !is_signed || c >> (width - 1) == 0)
      circuits.push_back(one_step(type, op, type.wrapped(c)));
  }
  return circuits;
}

TEST(Lowering, EachOperationEqualsIntegerArithmetic) {
  for (const std::size_t width : {1U, 3U, 4U, 5U, 8U, 32U, 64U}) {
    for (const bool is_signed : {false, width > 1}) {
      const IntegerType type{width, is_signed};
      const std::vector<Numbers> pairs = pairs_for(type);
      for (std::size_t k = 1; k < integer_op_names.size(); ++k) {
        const auto op = static_cast<IntegerOp>(k);
        for (const IntegerCircuit& integers : variants_of(type, op)) {
          EXPECT_EQ(wrong_results(integers, lowered(integers), pairs), 0U)
              << integer_op_names.at(k) << " at width " << width << (is_signed ? ", signed" : "");
        }
      }
    }
  }
  const IntegerType nibble{4, true};
  EXPECT_GT(wrong_results(one_step(nibble, IntegerOp::less),
                          lowered(one_step({4, false}, IntegerOp::less)), pairs_for(nibble)),
            0U);
}

TEST(Lowering, TheIntegersAreThoseOfTheMachine) {
  const IntegerType with_sign{8, true};
  const IntegerType plain{8, false};
  const auto bits = [](int x) { return std::uint64_t{static_cast<std::uint8_t>(x)}; };
  for (int a = -128; a < 128; a += 5) {
    for (const int b : {-128, -7, -1, 1, 3, 127}) {
      EXPECT_EQ(with_sign.apply(IntegerOp::divide, bits(a), bits(b)), bits(a / b));
      EXPECT_EQ(with_sign.apply(IntegerOp::modulo, bits(a), bits(b)), bits(a % b));
      EXPECT_EQ(with_sign.apply(IntegerOp::multiply, bits(a), bits(b)), bits(a * b));
      EXPECT_EQ(with_sign.apply(IntegerOp::less, bits(a), bits(b)), a < b ? 1U : 0U);
      EXPECT_EQ(plain.apply(IntegerOp::divide, bits(a), bits(b)), bits(a) / bits(b));
    }
    EXPECT_EQ(with_sign.apply(IntegerOp::power, bits(a), 3), bits(a * a * a));
    EXPECT_EQ(with_sign.apply(IntegerOp::divide, bits(a), 0), 255U);
    EXPECT_EQ(with_sign.apply(IntegerOp::modulo, bits(a), 0), bits(a));
    EXPECT_EQ(with_sign.apply(IntegerOp::shift_right, bits(a), 200), a < 0 ? 255U : 0U);
    EXPECT_EQ(plain.apply(IntegerOp::shift_right, bits(a), 8) +
                  plain.apply(IntegerOp::shift_left, bits(a), 8),
              0U);
  }
}

TEST(Lowering, AddersComparatorsAndMultipliersAreShallow) {
  const auto depth = [](IntegerOp op) {
    const Circuit circuit = lowered(one_step({64, true}, op));
    std::vector<std::size_t> depths(circuit.input_wires());
    for (const Gate& gate : circuit.gates) {
      std::size_t below = 0;
      for (const WireId child : gate.children()) below = std::max(below, depths[child.value()]);
      depths.push_back(below + 1);
    }
    return std::ranges::max(depths);
  };
  for (const IntegerOp op :
       {IntegerOp::add, IntegerOp::subtract, IntegerOp::less, IntegerOp::equal})
    EXPECT_LE(depth(op), 14U);
  EXPECT_LE(depth(IntegerOp::multiply), 50U);
}

TEST(Lowering, AMatchAlsoChecksIt) {
  Request request;
  request.circuit = "sum";
  request.inputs = {"5", "6"};
  request.width = 4;
  std::vector<std::string> notes;
  Scenario scenario = scenario_from(request, notes);
  EXPECT_TRUE(evaluate(scenario).faults.empty());
  scenario.circuit = lowered(one_step({4, false}, IntegerOp::bit_xor));
  EXPECT_FALSE(evaluate(scenario).faults.empty());
}

}  // namespace
}  // namespace qmpc
