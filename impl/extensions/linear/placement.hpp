#pragma once

#include <map>
#include <set>

#include "impl/extensions/few_quorums/clients.hpp"
#include "impl/runtime/circuits/layers.hpp"

namespace qmpc {

// Which quorum has which gate, where gates that are wired together are to share one. Protocol 1
// deals them out in turn instead. No quorum gets more than `most_gates`, and none sends a wire to
// more than max_fan_out others: further readers get it from those.
class Placement {
 public:
  // In an odd step wires are moved, and in an even one multiplied. The linear gates that this makes
  // ready follow at once. Step 0 has only those.
  [[nodiscard]] static bool moves_in(std::size_t step) { return step % 2 == 1; }
  struct Step {
    ProductLayer gates;
    std::vector<std::size_t> outgoing;  // Among moves().
    std::vector<std::size_t> incoming;
  };

  // The part of the circuit that one quorum Q_i has. Its inputs are those of its clients. A wire
  // that is moved in from another quorum appears as a gate that no step evaluates.
  struct Part {
    Circuit circuit;
    std::map<std::size_t, Step> steps;
    std::map<WireId, WireId> outputs;  // The local wire for each output wire that it has.
    std::size_t gates = 0;
    std::size_t products = 0;
    std::size_t moved = 0;  // Wires that it sends.
  };

  // All that goes from one quorum to another in a step. At the end a quorum moves its outputs to
  // itself, which gives its dismissed seats their shares.
  struct Move {
    QuorumId from;
    QuorumId to;
    std::size_t step = 0;
    std::vector<WireId> sources{};
    std::vector<WireId> targets{};
  };

  Placement(const Circuit& circuit, Clients clients);
  Placement(const Circuit& circuit, std::size_t n) : Placement(circuit, Clients{n, n}) {}

  [[nodiscard]] static std::size_t most_gates(std::size_t gates, std::size_t quorums);

  [[nodiscard]] const Part& part(QuorumId i) const { return parts_[i.value() - 1]; }
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  [[nodiscard]] const std::vector<Move>& moves() const { return moves_; }
  [[nodiscard]] const std::set<std::size_t>& steps() const { return steps_; }  // Those in use.
  [[nodiscard]] const std::vector<QuorumId>& homes() const { return homes_; }  // By wire.

 private:
  class Builder;

  std::vector<Part> parts_;
  std::vector<Move> moves_;
  std::set<std::size_t> steps_;
  std::vector<QuorumId> homes_;
};

}  // namespace qmpc
