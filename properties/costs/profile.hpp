#pragma once

#include <map>
#include <set>

#include "impl/extensions/design.hpp"
#include "impl/extensions/linear/placement.hpp"
#include "impl/runtime/net/envelope.hpp"

namespace qmpc {

// What a gate's gadget costs depends only on this.
struct GateKind {
  std::size_t children = 2;
  bool multiplies = false;
  static GateKind of(const Gate& gate) { return {gate.arity(), gate.multiplies()}; }
  friend auto operator<=>(const GateKind&, const GateKind&) = default;
};

// For each size of a batch, how many there are.
using Batches = std::map<std::size_t, std::size_t>;

// What the cost model needs to know of a Placement.
struct Placed {
  struct Load {
    std::size_t inputs = 0;
    std::size_t products = 0;
    std::size_t moved = 0;
    friend auto operator<=>(const Load&, const Load&) = default;
  };
  std::map<Load, std::size_t> quorums{};
  Batches products{};
  Batches moves{};
  Batches outputs{};  // Which a quorum moves to itself.
  Round rounds = 0;
  Round last_product = 0;

  static Placed of(const Placement& placement);
  // For a like circuit on so many times the quorums, with so many times the gates and the depth.
  [[nodiscard]] Placed scaled(double wider, double larger, double deeper) const;
  // Without placing anything: the layers of products, and so many inputs, spread evenly. If the
  // wiring is random each gate takes a move, and otherwise each quorum one in each layer.
  static Placed spread(const Batches& layers, std::size_t inputs, std::size_t quorums, bool random);
  friend bool operator==(const Placed&, const Placed&) = default;
};

// All that the cost model needs to know of a circuit. It stays small for 2^30 parties.
struct Profile {
  struct Owners {
    std::size_t count = 0;
    std::size_t width = 1;
    std::size_t untested =
        0;  // Wires of each that may hold any element, beside some that are bits.
    friend auto operator<=>(const Owners&, const Owners&) = default;
  };
  // The runs of like ones among these owners.
  static std::vector<Owners> runs_of(const Circuit& circuit, const Roster& owners);

  Domain domain = Domain::field;
  std::vector<Owners> inputs{};  // Runs of consecutive owners.
  // In quorums, with the copies that limit fan-out.
  std::map<GateKind, std::size_t> gadgets{};
  std::size_t layers = 0;
  std::vector<std::size_t> outputs{};  // The output wires of each quorum that has any.
  // In the flat seating.
  std::size_t gates = 0;
  Batches products{};  // One for each layer.
  Placed placed{};     // Only for a design that places gates.
  // In few quorums: how many of them have each list of owners.
  std::map<std::vector<Owners>, std::size_t> served{};

  static Profile of(const Circuit& circuit, std::size_t n, const Design& design = Seating::paper);
  // These two need no circuit, and place no gates: `sum` or `product`, and `layered_circuit`.
  static Profile of_tournament(std::size_t n, bool multiplies);
  static Profile of_layers(std::size_t n, std::size_t gates, std::size_t depth);

  [[nodiscard]] std::size_t owners() const;
  [[nodiscard]] std::size_t output_wires() const;
  friend bool operator==(const Profile&, const Profile&) = default;
};

// A circuit of any size and depth: one input from each party, and that many multiplications in
// layers of equal width. A layer of more than 2n gates reads some input more than max_fan_out
// times. Each gate reads two neighbours in the layer below, or else two wires of it at random; each
// of those is read equally often.
[[nodiscard]] Circuit layered_circuit(std::size_t n, std::size_t gates, std::size_t depth,
                                      bool random = false);
// Throws InputError unless a layer has at least 2 gates, and in gadgets at most 2n.
void validate_layers(std::size_t n, std::size_t gates, std::size_t depth, const Design& design);
// 4, or as few layers as so many gates need.
[[nodiscard]] std::size_t usual_depth(std::size_t n, std::size_t gates);

// So many things in so many parts, as even as can be: each size, and the parts that have it.
[[nodiscard]] Batches evenly(std::size_t things, std::size_t parts);

}  // namespace qmpc
