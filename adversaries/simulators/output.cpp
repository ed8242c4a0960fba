#include "adversaries/simulators/output.hpp"

namespace qmpc {

Task<std::vector<MaskedShare>> steer_wires(Seat& me, Emulation& emulation, Committee quorum,
                                           std::vector<MaskedShare> wires, Values y) {
  std::vector<Share> shares;
  Values masks;
  for (std::size_t k = 0; k < wires.size(); ++k) {
    shares.push_back(wires[k].mask);
    masks.push_back(me.field().sub(wires[k].masked, y[k]));
  }
  shares = co_await emulation.steer(me, quorum, shares, masks);
  for (std::size_t k = 0; k < wires.size(); ++k) wires[k].mask = shares[k];
  co_return wires;
}

Holdings before_output(const Plan& plan, PartyId party, Element masked,
                       const std::function<Share(SeatId)>& share) {
  Holdings held;
  const WireId z = plan.output_wires().front();
  for (const auto& [i, seat] : plan.memberships(party)) {
    if (i.value() <= plan.owners()) held.accepted.insert(i);
    if (i == plan.quorum_of(z)) held.wires[z] = {masked, share(seat)};
  }
  return held;
}

Task<std::vector<MaskedShare>> OutputSimulator::wires_to_open(Seat& me, Committee quorum,
                                                              std::vector<MaskedShare> dummies) {
  return steer_wires(me, *emulation_, quorum, std::move(dummies), {port_.leak().y});
}

Task<> OutputSimulator::play(Party& party) {
  port_.choose({});
  const spec::MaskedWire& seen = port_.leak().wire;
  const spec::Seats q_z =
      emulation_->seats(plan_->members(plan_->outputs().begin()->first), plan_->committee());
  const Holdings held = before_output(*plan_, party.id(), seen.masked, [&](SeatId seat) {
    return dummy_share(q_z, seen.mask, seat);
  });
  NetworkParticipant participant(party, *this);
  co_await output_stage(participant, *plan_, held);
}

}  // namespace qmpc
