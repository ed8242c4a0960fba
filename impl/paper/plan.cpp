#include "impl/paper/plan.hpp"

#include <array>

#include "impl/runtime/circuits/fan_out.hpp"

namespace qmpc {

Plan::Plan(Circuit circuit, Quorums quorums, std::vector<QuorumId> wire_quorums, Network network,
           const Layout& layout, std::size_t parties)
    : circuit_(std::move(circuit)),
      quorums_(std::move(quorums)),
      layout_(layout),
      committee_(Committee::of_quorum(quorums_.front().size(), network)),
      memberships_(std::max(parties, quorums_.size())),
      wire_quorums_(std::move(wire_quorums)),
      first_seats_(quorums_.size()),
      output_wires_(circuit_.output_wires()) {
  for (std::size_t i = 0; i < quorums_.size(); ++i) {
    for (const SeatId seat : committee_.members())
      memberships_[quorums_[i][seat.value()].value() - 1].push_back({QuorumId(i + 1), seat});
  }
  for (const std::size_t width : circuit_.input_widths)
    first_wires_.push_back(first_wires_.back() + width);
  // P_i's input wires are with Q_i, and the gates go to the quorums in turn.
  for (std::size_t i = 1; i <= owners(); ++i)
    wire_quorums_.resize(std::max(wire_quorums_.size(), first_wires_[i]), QuorumId(i));
  for (std::size_t g = wire_quorums_.size() - first_wires_.back(); g < circuit_.gates.size(); ++g)
    wire_quorums_.push_back(layout_.quorum_of_gate(number_of(g), quorums_.size()));
  for (std::size_t k = 0; k < output_wires_.size(); ++k)
    outputs_[quorum_of(output_wires_[k])].push_back(k);
}

Plan::Plan(const Circuit& circuit, Quorums quorums, Computers computers, Network network,
           const Layout& layout)
    : Plan(limit_fan_out(circuit), std::move(quorums), std::vector<QuorumId>(), network, layout) {
  computers_ = computers;
  for (std::uint32_t g = 0; g < circuit_.gates.size(); ++g) {
    std::uint32_t layer = 0;
    SeatId first(0);
    first_seats_[quorum_of(wire_of(g)).value() - 1].push_back({g, first, wire_of(g)});
    for (const WireId child : circuit_.gates[g].children()) {
      first = guest_seat(first);
      first_seats_[quorum_of(child).value() - 1].push_back({g, first, child});
      if (child >= wire_of(0))
        layer = std::max(layer, layers_[child.value() - first_wires_.back()] + 1);
    }
    layers_.push_back(layer);
    layer_count_ = std::max<std::size_t>(layer_count_, layer + 1);
  }
}

std::vector<Plan::GadgetSeat> Plan::gadget_seats(const Membership& member) const {
  std::vector<GadgetSeat> seats = first_seats_[member.quorum.value() - 1];
  for (GadgetSeat& each : seats) each.seat = SeatId(each.seat.value() + member.seat.value());
  return seats;
}

std::vector<Plan::GadgetSeat> Plan::gadget_seats(PartyId party) const {
  std::vector<GadgetSeat> seats;
  for (const Membership& member : memberships(party))
    std::ranges::copy(gadget_seats(member), std::back_inserter(seats));
  std::ranges::stable_sort(seats, {},
                           [this](const GadgetSeat& each) { return layer_of(each.gate); });
  seats.shrink_to_fit();
  return seats;
}

Roster Plan::roster(std::span<const QuorumId> quorums) const {
  Roster seats;
  seats.reserve(quorums.size() * committee_.size + 1);
  for (const QuorumId i : quorums) seats.insert(seats.end(), members(i).begin(), members(i).end());
  return seats;
}

Roster Plan::roster_with_party(QuorumId i) const {
  Roster seats = roster({i});
  seats.emplace_back(i.value());
  return seats;
}

Roster Plan::gadget_roster(std::size_t gate) const {
  const Gate& u = circuit_.gates[gate];
  std::array<QuorumId, 3> quorums{quorum_of(wire_of(gate))};
  for (std::size_t k = 0; k < u.arity(); ++k) quorums.at(1 + k) = quorum_of(u.child(k));
  return roster(std::span(quorums).first(1 + u.arity()));
}

}  // namespace qmpc
