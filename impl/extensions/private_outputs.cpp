#include "impl/extensions/private_outputs.hpp"

#include "impl/blocks/sync/private_opening.hpp"

namespace qmpc {

namespace {

// A member passes its wires, and the receiver passes how many it expects.
Task<Values> open_to_receiver(Seat& me, Toolbox& tools, Committee quorum,
                              std::vector<MaskedShare> wires, std::size_t due) {
  std::map<SeatId, std::vector<Share>> told;
  if (quorum.contains(me.id())) wires = co_await tools.wires_to_open(me, quorum, std::move(wires));
  for (const MaskedShare& wire : wires)
    told[SeatId(quorum.size)].push_back(wire.unmasked(me.field()));
  co_return co_await open_privately(me, quorum, std::move(told), due);
}

}  // namespace

PrivateOutputs::PrivateOutputs(Plan& plan) : plan_(&plan) {
  const std::vector<std::optional<PartyId>> receivers = plan.circuit().receivers_by_wire();
  std::map<std::pair<QuorumId, PartyId>, std::vector<std::size_t>> by_ends;
  for (std::size_t k = 0; k < receivers.size(); ++k) {
    if (receivers[k]) by_ends[{plan.quorum_of(plan.output_wires()[k]), *receivers[k]}].push_back(k);
  }
  for (const auto& [ends, positions] : by_ends) {
    plan.withhold(ends.first, positions);
    Roster roster = plan.members(ends.first);
    roster.push_back(ends.second);
    // The first n instances of this stage are those in which Q_i tells P_i the other outputs.
    const InstanceId instance{Stage::delivery, plan.parties() + 1 + deliveries_.size()};
    deliveries_[instance] = {ends.first, std::move(roster), positions};
  }
}

std::vector<Address> PrivateOutputs::seats_of(PartyId party) const {
  std::vector<Address> seats;
  for (const auto& [instance, delivery] : deliveries_) {
    for (const SeatId seat : SeatRange{0, delivery.roster.size()}) {
      if (delivery.roster[seat.value()] == party) seats.push_back({instance, seat});
    }
  }
  return seats;
}

void PrivateOutputs::join(Participant& party, const Holdings& held, Received& received) const {
  for (const auto& [instance, seat] : seats_of(party.id())) {
    const Delivery& delivery = deliveries_.at(instance);
    const bool member = plan_->committee().contains(seat);
    const auto wires =
        member ? held.outputs(*plan_, delivery.positions) : std::vector<MaskedShare>();
    party.join(
        instance, delivery.roster, seat, member ? nullptr : &received[instance],
        [this, wires, due = member ? 0 : delivery.positions.size()](Seat& me, Toolbox& tools) {
          return open_to_receiver(me, tools, plan_->committee(), wires, due);
        });
  }
}

void PrivateOutputs::fill_in(const Received& received, Values& outputs) const {
  for (const auto& [instance, values] : received) {
    for (std::size_t k = 0; k < values.size(); ++k) outputs[positions(instance)[k]] = values[k];
  }
}

Task<> PrivateOutputs::send(Channel me, AsyncToolbox& tools, AsyncHoldings& held) const {
  const Delivery& delivery = deliveries_.at(me.instance());
  std::vector<Share> shares;
  for (const std::size_t k : delivery.positions) {
    const MaskedShare wire = co_await held.wires[plan_->output_wires()[k]].wait();
    shares.push_back(wire.unmasked(me.field()));
  }
  std::vector<Share> told = co_await tools.shares_to_open(
      me, plan_->committee(), held.settled[delivery.quorum], std::move(shares));
  me.among(plan_->committee()).send(plan_->guest_seat(), encode(Opening{std::move(told)}));
}

Task<> PrivateOutputs::receive(AsyncHoldings& held, std::map<InstanceId, AvssReconst*> openings,
                               Future<PartyOutput>& output) const {
  PartyOutput whole = co_await held.output.wait();
  Received received;
  for (const auto& entry : openings) received[entry.first] = co_await entry.second->secrets.wait();
  fill_in(received, whole.wires);
  output.set(std::move(whole));
}

Future<PartyOutput>& PrivateOutputs::start(AsyncParty& party, AsyncToolbox& tools,
                                           AsyncHoldings& held) const {
  std::map<InstanceId, AvssReconst*> openings;
  for (const auto& [instance, seat] : seats_of(party.id())) {
    const Committee& quorum = plan_->committee();
    const Channel me =
        party.settle(instance, std::make_shared<Roster>(deliveries_.at(instance).roster), seat);
    if (quorum.contains(seat)) {
      me.spawn(send(me, tools, held));
    } else {
      openings[instance] = &me.make<AvssReconst>(me, quorum, quorum.f, positions(instance).size());
      openings[instance]->expect_all();
    }
  }
  auto& output = party.make<Future<PartyOutput>>();
  party.make<Task<>>(receive(held, std::move(openings), output)).start();
  return output;
}

void PrivateOutputs::add_neighbours(PartyId party, PartySet& neighbours) const {
  for (const Address& own : seats_of(party)) {
    const Roster& roster = deliveries_.at(own.instance).roster;
    neighbours.insert(roster.begin(), roster.end());
  }
}

}  // namespace qmpc
