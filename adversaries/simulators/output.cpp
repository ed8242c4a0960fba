#include "adversaries/simulators/output.hpp"

namespace qmpc {

Task<Values> simulate_reconstruction(Seat& me, Emulation& emulation, const Committee& quorum,
                                     std::vector<MaskedShare> wires, Values y) {
  std::vector<Share> shares;
  Values masks;
  for (std::size_t k = 0; k < wires.size(); ++k) {
    shares.push_back(wires[k].mask);
    masks.push_back(me.field().sub(wires[k].masked, y[k]));
  }
  shares = co_await emulation.steer(me, quorum, shares, masks);
  for (std::size_t k = 0; k < wires.size(); ++k) wires[k].mask = shares[k];
  co_return co_await reconstruct_output(me, quorum, wires);
}

Evaluated before_output(const Plan& plan, PartyId party, Element masked,
                        const std::function<Share(SeatId)>& share) {
  Evaluated evaluated;
  const WireId z = plan.output_wires().front();
  for (const auto& [i, seat] : plan.memberships(party)) {
    if (i.value() <= plan.owners()) evaluated.accepted.insert(i);
    if (i == plan.quorum_of(z)) evaluated.wires[z] = {masked, share(seat)};
  }
  return evaluated;
}

Task<Values> OutputSimulator::reconstruct_output(Seat& me, const Committee& quorum,
                                                 const std::vector<MaskedShare>& wires) {
  const spec::MaskedWire& seen = port_.leak().wire;
  const Share dummy = dummy_share(emulation_->seats(me.roster(), quorum), seen.mask, me.id());
  return open(me, quorum, {{wires.front().masked, dummy}});
}

Task<Values> OutputSimulator::open(Seat& me, const Committee& quorum,
                                   std::vector<MaskedShare> dummies) {
  return simulate_reconstruction(me, *emulation_, quorum, std::move(dummies), {port_.leak().y});
}

Task<> OutputSimulator::play(Party& party) {
  port_.choose({});
  const Evaluated evaluated =
      before_output(*plan_, party.id(), port_.leak().wire.masked, [](SeatId) { return Share{}; });
  co_await output_stage(party, *this, *plan_, evaluated);
}

}  // namespace qmpc
