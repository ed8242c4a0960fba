#include "impl/runtime/algebra/tests/support.hpp"
#include "impl/runtime/circuits/builtins.hpp"
#include "impl/runtime/circuits/fan_out.hpp"
#include "impl/runtime/circuits/gates.hpp"
#include "runs/formats/bristol.hpp"
#include "spec/functionalities/arithmetic.hpp"

namespace qmpc {
namespace {

using Strings = std::vector<std::string>;

Circuit read_circuit(std::string_view text) { return read_bristol(text).circuit; }

Strings compute(const Circuit& circuit, const Strings& inputs, BitOrder order = BitOrder::lsb) {
  validate(circuit);
  Values wires;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const Values value = to_wires(inputs[i], circuit.input_widths.at(i), {circuit.domain, order});
    wires.insert(wires.end(), value.begin(), value.end());
  }
  return output_values(circuit, spec::Zp().evaluate(circuit, wires), {circuit.domain, order});
}

constexpr const char* two_bit_adder_gates =
    "2 1 0 2 8 XOR\n2 1 0 2 4 AND\n2 1 1 3 5 XOR\n2 1 5 4 9 XOR\n"
    "2 1 1 3 6 AND\n2 1 5 4 7 AND\n2 1 6 7 10 XOR";

TEST(Bristol, ReadsAnAdderInBothFormats) {
  const Circuit fashion =
      read_circuit(std::string("7 11\n2 2 2 \n1 3\n\n") + two_bit_adder_gates + "\n\n");
  EXPECT_EQ(read_circuit(std::string("7 11\r\n2\t2   3\r\n") + two_bit_adder_gates), fashion);
  for (int a = 0; a < 4; ++a) {
    for (int b = 0; b < 4; ++b) {
      EXPECT_EQ(compute(fashion, {std::to_string(a), std::to_string(b)}),
                Strings{std::to_string(a + b)});
    }
  }
  EXPECT_EQ(compute(fashion, {"2", "0"}, BitOrder::msb), Strings{"4"});
}

TEST(Bristol, ReadsEveryOperation) {
  const Circuit boolean = read_circuit(
      "6 11\n2 2 2\n3 2 3 2\n4 2 0 1 2 3 4 5 MAND\n1 1 0 6 INV\n1 1 1 7 not\n1 1 2 8 EQW\n"
      "1 1 1 9 EQ\n1 1 0 10 EQ\n");
  EXPECT_EQ(compute(boolean, {"2", "3"}), (Strings{"2", "5", "1"}));
  const Circuit arithmetic =
      read_circuit("3 5\n2 1 1\n3 1 1 1\n2 1 0 1 2 AAdd\n2 1 0 1 3 ASub\n2 1 0 1 4 AMul");
  EXPECT_EQ(compute(arithmetic, {"9", "4"}), (Strings{"13", "5", "36"}));
  EXPECT_EQ(compute(read_circuit("1 2\n1 0 1\n1 1 0 1 INV"), {"0"}), Strings{"1"});
  EXPECT_EQ(compute(read_circuit("0 3\n1 3\n1 2\n"), {"6"}), Strings{"3"});
}

TEST(Bristol, RefusesMalformedFilesWithLineAndCause) {
  const std::string head = "1 3\n2 1 1\n1 1\n\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "line 1: the file ends before the numbers"},
      {"1 3 4\n", "line 1: expected the numbers of gates and wires"},
      {"\x01zip 3\n", "line 1: expected a whole number, not '?zip'"},
      {"1000000000000 3\n", "line 1: '1000000000000' is above the limit"},
      {"1 3\n", "line 2: the file ends before the widths of the inputs"},
      {"1 3\n3 1 1\n1 1\n", "line 2: it announces 3 input values but gives 2"},
      {"1 3\n2 1 1\n1 0\n", "line 3: the circuit has no output"},
      {"1 3\n2 2 2\n1 1\n", "line 2: the inputs have more wires"},
      {"1 3\n2 1 1\n0\n", "line 3: the circuit has no output"},
      {"1 3\n2 1 1\n1 4\n", "line 3: the outputs have more wires"},
      {head, "line 1: it announces 1 gates, but the file has 0"},
      {head + "2 1 0 1 2 AND\n2 1 0 1 2 AND", "line 6: the header announces 1 gates"},
      {head + "2 1 0 1 2 ASqrt", "line 5: unknown operation 'ASqrt'"},
      {head + "2 1 0 1 2 ALt",
       "line 5: ALt works on integers, and not in a field; give their number of bits with --width"},
      {head + "2 1 0 1 2", "line 5: the gate has no operation"},
      {head + "2 AND", "line 5: the gate has too few fields"},
      {head + "2 1 0 2 AND", "line 5: the gate announces 3 wires but lists 2"},
      {head + "1 1 0 2 AND", "line 5: AND cannot have 1 inputs"},
      {head + "2 2 0 1 2 2 INV", "line 5: INV cannot have 2 inputs and 2 outputs"},
      {head + "2 1 0 -1 2 AND", "line 5: expected a whole number, not '-1'"},
      {head + "2 1 0 2 2 AND", "line 5: wire 2 is read before it is written"},
      {head + "2 1 0 1 3 AND", "line 5: there is no wire 3"},
      {head + "2 1 0 1 1 AND", "line 5: wire 1 is written twice"},
      {head + "1 1 2 2 EQ", "line 5: the constant of EQ must be 0 or 1"},
      {"1 4\n2 1 1\n1 1\n2 1 0 1 2 AND", "line 3: output wire 3 is never written"},
      {"2 4\n2 1 1\n1 1\n2 1 0 1 2 AND\n2 1 0 2 3 AAdd", "line 5: the circuit mixes"},
  };
  for (const auto& entry : cases) {
    EXPECT_TRUE(refuses([&] { static_cast<void>(read_circuit(entry.first)); }, entry.second));
  }
}

TEST(Circuits, ValidationNamesTheCause) {
  const auto invalid = [](const Circuit& c) { return [c] { validate(c); }; };
  const std::vector<std::vector<WireId>> first{{WireId(0)}};
  EXPECT_TRUE(refuses(invalid({Domain::field, {1}, {}, {}}), "no output"));
  EXPECT_TRUE(
      refuses(invalid({Domain::field, {2}, {}, {{WireId(0), WireId(1)}}}), "is one wire, not 2"));
  EXPECT_TRUE(refuses(invalid({Domain::bits, {1, 0}, {}, first}), "has 0 wires"));
  EXPECT_TRUE(refuses(invalid({Domain::bits, {max_wires, 1}, {}, first}), "more than"));
  EXPECT_TRUE(refuses(invalid({Domain::bits, {1}, {gates::copy(WireId(1))}, first}),
                      "wire 1 is read before"));
}

TEST(Bristol, ReadsTheOtherBooleanOperationsAndComments) {
  const Circuit circuit = read_circuit(
      "# gates\n6 8 // and wires\n2 1 1\n1 6\n2 1 0 1 2 OR # first\n2 1 0 1 3 nor\n2 1 0 1 4 "
      "NAND\n2 1 0 1 5 XNOR\n1 1 0 6 COPY\n1 1 1 7 BUF");
  EXPECT_EQ(compute(circuit, {"0", "0"}), Strings{"14"});
  EXPECT_EQ(compute(circuit, {"1", "0"}), Strings{"21"});
  EXPECT_EQ(compute(circuit, {"0", "1"}), Strings{"37"});
  EXPECT_EQ(compute(circuit, {"1", "1"}), Strings{"57"});
  EXPECT_EQ(compute(read_circuit("1 3\n2 1\n\n2 1 0 1 2 OR"), {"2"}), Strings{"1"});
}

TEST(Numbers, SignedOnesRoundTripUpToTheirEnds) {
  const Notation bits{Domain::bits, BitOrder::lsb, true};
  const Notation field{Domain::field, BitOrder::lsb, true, 101};
  for (const char* text : {"-128", "-1", "0", "127"})
    EXPECT_EQ(to_decimal(to_wires(text, 8, bits), bits), text);
  for (const char* text : {"-50", "0", "50"})
    EXPECT_EQ(to_decimal(to_wires(text, 1, field), field), text);
  EXPECT_EQ(to_wires("-1", 1, field), elements({100}));
  EXPECT_EQ(to_decimal(elements({1}), bits), "1");
  for (const char* text : {"-129", "128"})
    EXPECT_TRUE(refuses([&] { static_cast<void>(to_wires(text, 8, bits)); },
                        "does not fit in 8 signed bits"));
  for (const char* text : {"-51", "51"})
    EXPECT_TRUE(
        refuses([&] { static_cast<void>(to_wires(text, 1, field)); }, "outside the signed field"));
}

TEST(Numbers, TakeAnyWidthAndNeverMisread) {
  const auto wires = [](const char* text, std::size_t width, Domain domain = Domain::bits) {
    return to_wires(text, width, {domain, BitOrder::lsb, false, 101});
  };
  EXPECT_EQ(to_decimal(wires("0x100000000000000000000000000000000", 129), {}),
            "340282366920938463463374607431768211456");
  EXPECT_EQ(wires("010", 4), elements({0, 1, 0, 1}));
  EXPECT_EQ(wires("0X0f", 1, Domain::field), elements({15}));
  EXPECT_TRUE(refuses([&] { wires("256", 8); }, "does not fit in 8 bits"));
  EXPECT_TRUE(refuses([&] { wires("101", 1, Domain::field); }, "outside the field"));
  for (const char* bad : {"", "0x", "-1", "1.23E+19", "12 ", "0b1"}) {
    EXPECT_TRUE(refuses([&] { wires(bad, 64); }, "'" + std::string(bad) + "' "));
  }
}

TEST(Builtins, ComputeWhatTheyName) {
  const Strings inputs{"2", "3", "5", "7", "11"};
  EXPECT_EQ(compute(*builtin_circuit("sum", 5), inputs), Strings{"28"});
  EXPECT_EQ(compute(*builtin_circuit("product", 5), inputs), Strings{"2310"});
  EXPECT_FALSE(builtin_circuit("mean", 5));
  EXPECT_TRUE(
      refuses([] { static_cast<void>(builtin_circuit("auction", max_parties)); }, "at most"));
}

TEST(Builtins, AuctionGivesTheLowestTopBidderAndTheSecondPrice) {
  Stream stream(1, "bids");
  for (std::size_t n = 2; n <= 17; ++n) {
    const Circuit auction = *builtin_circuit("auction", n);
    for (std::size_t trial = 0; trial < 30; ++trial) {
      std::vector<std::uint64_t> bids(n);
      Strings inputs;
      for (std::uint64_t& bid : bids)
        inputs.push_back(std::to_string(bid = stream.below(trial % 2 == 0 ? 256 : 3)));
      const auto winner = std::ranges::max_element(bids) - bids.begin() + 1;
      std::ranges::sort(bids);
      ASSERT_EQ(compute(auction, inputs),
                (Strings{std::to_string(winner), std::to_string(bids[n - 2])}));
    }
  }
}

TEST(FanOut, IsLimitedWithFewCopiesAndTheSameFunction) {
  for (const std::size_t readers : {1U, 4U, 5U, 16U, 17U, 200U}) {
    Circuit wide{Domain::field, {1, 1}, {gates::multiply(WireId(0), WireId(1))}, {{WireId(2)}}};
    for (std::size_t k = 0; k < readers; ++k) {
      wide.gates.push_back(
          {static_cast<std::int64_t>(k), k % 2 == 0 ? 0 : 1, 1, 0, WireId(2), WireId(2)});
      wide.outputs.push_back({WireId(3 + k)});
    }
    const Circuit limited = limit_fan_out(wide);
    EXPECT_EQ(std::ranges::max(count_readers(wide)), readers);
    EXPECT_LE(std::ranges::max(count_readers(limited)), max_fan_out);
    EXPECT_LE(limited.gates.size(), wide.gates.size() + readers / (max_fan_out - 1));
    EXPECT_EQ(compute(limited, {"6", "7"}), compute(wide, {"6", "7"}));
  }
}

}  // namespace
}  // namespace qmpc
