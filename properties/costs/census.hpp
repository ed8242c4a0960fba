#pragma once

#include <map>
#include <set>

#include "spec/circuit.hpp"

namespace qmpc {

// What a gate's gadget costs depends only on this.
struct GateKind {
  std::size_t children = 2;
  bool multiplies = false;
  static GateKind of(const Gate& gate) { return {gate.arity(), gate.multiplies()}; }
  friend auto operator<=>(const GateKind&, const GateKind&) = default;
};

// All that the cost model needs to know of a circuit. It stays small for 2^30 parties.
struct Census {
  struct Owners {
    std::size_t count = 0;
    std::size_t width = 1;
    friend bool operator==(const Owners&, const Owners&) = default;
  };

  Domain domain = Domain::field;
  std::vector<Owners> inputs{};  // Runs of consecutive owners.
  // In quorums, with the copies that limit fan-out.
  std::map<GateKind, std::size_t> gadgets{};
  std::size_t layers = 0;
  std::vector<std::size_t> outputs{};  // The output wires of each quorum that has any.
  // In the flat seating.
  std::size_t gates = 0;
  std::vector<std::size_t> products{};  // By layer.

  static Census of(const Circuit& circuit, std::size_t n);
  // These two need no circuit: `sum` or `product`, and `layered_circuit`.
  static Census of_tournament(std::size_t n, bool multiplies);
  static Census of_layers(std::size_t n, std::size_t gates, std::size_t depth);

  [[nodiscard]] std::size_t owners() const;
  [[nodiscard]] std::size_t output_wires() const;
  friend bool operator==(const Census&, const Census&) = default;
};

// A circuit of any size and depth: one input from each party, and that many multiplications in
// layers of equal width. Throws InputError unless a layer has from 2 to 2n gates.
[[nodiscard]] Circuit layered_circuit(std::size_t n, std::size_t gates, std::size_t depth);

}  // namespace qmpc
