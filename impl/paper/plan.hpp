#pragma once

#include <algorithm>
#include <map>
#include <span>

#include "impl/paper/gadget.hpp"
#include "impl/paper/layout.hpp"

namespace qmpc {

// Which quorum has which wire. It is public, and follows from the circuit and the quorums alone, so
// one copy serves all the parties of a process.
class Plan {
 public:
  struct Membership {
    QuorumId quorum;
    SeatId seat;
  };
  // A seat in the gadget of one gate, and the wire that its quorum holds: u for Q_u, v for Q_v and
  // w for Q_w.
  struct GadgetSeat {
    std::uint32_t gate = 0;
    SeatId seat;
    WireId wire;
  };

  // Deals the gates out to the quorums, after limiting the circuit's fan-out.
  Plan(const Circuit& circuit, Quorums quorums, Computers computers,
       Network network = Network::sync, const Layout& layout = {});
  // A plan with the quorum of each wire given, and no gadgets, for running the output stage. Only
  // an extension has more parties than quorums.
  Plan(Circuit circuit, Quorums quorums, std::vector<QuorumId> wire_quorums, Network network,
       const Layout& layout, std::size_t parties = 0);

  [[nodiscard]] const Circuit& circuit() const { return circuit_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] std::size_t parties() const { return memberships_.size(); }
  [[nodiscard]] std::size_t quorums() const { return quorums_.size(); }
  [[nodiscard]] std::size_t owners() const { return circuit_.input_widths.size(); }
  [[nodiscard]] const Committee& committee() const { return committee_; }
  [[nodiscard]] const Roster& members(QuorumId i) const { return quorums_[i.value() - 1]; }
  [[nodiscard]] const std::vector<Membership>& memberships(PartyId party) const {
    return memberships_[party.value() - 1];
  }

  // The seats of these quorums, one quorum after another.
  [[nodiscard]] Roster roster(std::span<const QuorumId> quorums) const;
  [[nodiscard]] Roster roster(std::initializer_list<QuorumId> quorums) const {
    return roster(std::span(quorums));
  }
  // The seats of Q_i, and then P_i.
  [[nodiscard]] Roster roster_with_party(QuorumId i) const;
  // In a roster that begins with one quorum: the seat of the party after it, or of a member of the
  // second quorum.
  [[nodiscard]] SeatId guest_seat(SeatId member = {}) const {
    return SeatId(committee_.size + member.value());
  }

  [[nodiscard]] WireId input_wire(PartyId owner, std::size_t k) const {
    return WireId(first_wires_[owner.value() - 1] + k);
  }
  [[nodiscard]] WireId wire_of(std::size_t gate) const {
    return WireId(first_wires_.back() + gate);
  }
  // The paper counts gates from the output, which is gate 1.
  [[nodiscard]] std::size_t number_of(std::size_t gate) const {
    return circuit_.gates.size() - gate;
  }
  [[nodiscard]] QuorumId quorum_of(WireId wire) const { return wire_quorums_[wire.value()]; }

  [[nodiscard]] Gadget gadget(std::size_t gate) const {
    return {circuit_.gates[gate], committee_, computers_};
  }
  [[nodiscard]] Roster gadget_roster(std::size_t gate) const;
  // A gate's layer is the one after those of its children.
  [[nodiscard]] std::size_t layer_of(std::size_t gate) const { return layers_[gate]; }
  [[nodiscard]] std::size_t layers() const { return layer_count_; }
  // The gadget seats of one member of a quorum, in the order of the gates; and all the gadget seats
  // of a party, by layer.
  [[nodiscard]] std::vector<GadgetSeat> gadget_seats(const Membership& member) const;
  [[nodiscard]] std::vector<GadgetSeat> gadget_seats(PartyId party) const;

  [[nodiscard]] const std::vector<WireId>& output_wires() const { return output_wires_; }
  // For each quorum that has output wires, the indices in output_wires() of those that it opens.
  [[nodiscard]] const std::map<QuorumId, std::vector<std::size_t>>& outputs() const {
    return outputs_;
  }
  // Keeps some outputs from being opened to everybody, for a caller that delivers them in another
  // way. The output stage then gives 0 in their places.
  void withhold(QuorumId z, const std::vector<std::size_t>& positions) {
    std::erase_if(outputs_.at(z),
                  [&](std::size_t k) { return std::ranges::binary_search(positions, k); });
  }

 private:
  Circuit circuit_;
  Quorums quorums_;
  Layout layout_;
  Committee committee_;
  Computers computers_{};
  std::vector<std::vector<Membership>> memberships_;
  std::vector<std::size_t> first_wires_{0};  // Of each owner, and then of the gates.
  std::vector<QuorumId> wire_quorums_;
  std::vector<std::uint32_t> layers_;
  std::size_t layer_count_ = 0;
  std::vector<std::vector<GadgetSeat>>
      first_seats_;  // By quorum, for its member 0. Member k adds k.
  std::vector<WireId> output_wires_;
  std::map<QuorumId, std::vector<std::size_t>> outputs_;
};

}  // namespace qmpc
