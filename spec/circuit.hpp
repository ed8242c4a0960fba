#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "spec/vocabulary.hpp"

namespace qmpc {

// c0 + c1*a + c2*b + c3*a*b. The coefficients are integers, so a circuit fits every field.
struct Gate {
  std::int64_t c0 = 0;
  std::int64_t c1 = 0;
  std::int64_t c2 = 0;
  std::int64_t c3 = 0;
  WireId a;
  WireId b;

  [[nodiscard]] bool multiplies() const { return c3 != 0; }
  [[nodiscard]] bool reads_a() const { return c1 != 0 || multiplies(); }
  [[nodiscard]] bool reads_b() const { return c2 != 0 || multiplies(); }
  // The distinct wires that the gate reads: none, one or two.
  [[nodiscard]] std::size_t arity() const {
    if (reads_a() && reads_b()) return a == b ? 1 : 2;
    return reads_a() || reads_b() ? 1 : 0;
  }
  [[nodiscard]] WireId child(std::size_t k) const { return k == 0 && reads_a() ? a : b; }
  [[nodiscard]] std::vector<WireId> children() const;
  friend bool operator==(const Gate&, const Gate&) = default;
};

// What an owner may put on an input wire.
enum class Domain : std::uint8_t { field, bits };

// The input wires come first, value by value; then gate g writes wire input_wires() + g.
struct Circuit {
  Domain domain = Domain::field;
  std::vector<std::size_t> input_widths;  // Entry i is all the input wires of party i + 1.
  std::vector<Gate> gates;
  std::vector<std::vector<WireId>> outputs;  // The wires of each output value.
  // For each output value the party that alone learns it, if any. Empty if everybody learns all.
  std::vector<std::optional<PartyId>> receivers{};
  // In a field, for each party the wires on which it must put a bit. Empty if there are none.
  std::vector<std::vector<bool>> bit_inputs{};

  // `bits` if any input has to be tested for being one.
  [[nodiscard]] Domain tested_domain() const { return bit_inputs.empty() ? domain : Domain::bits; }
  // Those wires of input i that such a test must leave alone; empty if none.
  [[nodiscard]] std::vector<bool> untested_wires(std::size_t i) const;
  [[nodiscard]] bool takes_a_bit(std::size_t i, std::size_t wire) const {
    return bit_inputs.empty() ? domain == Domain::bits : bit_inputs[i][wire];
  }
  [[nodiscard]] std::size_t input_wires() const;
  [[nodiscard]] std::size_t wires() const { return input_wires() + gates.size(); }
  [[nodiscard]] std::vector<WireId> output_wires() const;
  [[nodiscard]] std::vector<std::optional<PartyId>> receivers_by_wire() const;
  friend bool operator==(const Circuit&, const Circuit&) = default;
};

inline constexpr std::size_t max_wires = std::size_t{1} << 24U;

// Throws InputError unless every wire is written before it is read and every value has a wire.
void validate(const Circuit& circuit);

}  // namespace qmpc
