#include "impl/extensions/pipelined_mpc.hpp"

#include <deque>

#include "impl/paper/sync/circuit_eval.hpp"
#include "impl/paper/sync/input_commitment.hpp"

namespace qmpc {

namespace {

// A seat in the Input Commitment of one owner.
struct InputSeat {
  PartyId owner;
  SeatId seat;
  InputStage stage;
  CommittedInputs outcome{};
};

// Offline: the r_i of Input Commitment, and the r_u of all gates.
Task<> generate_masks(Participant& party, const Plan& plan, Round rounds,
                      std::deque<InputSeat>& inputs, Holdings& held) {
  const auto join_input = [&](QuorumId i, SeatId seat) {
    if (i.value() > plan.owners()) return;
    const PartyId owner(i.value());
    InputSeat& own = inputs.emplace_back(
        owner, seat, InputStage::of_owner(plan.committee(), plan.circuit(), owner));
    party.join({Stage::input_mask, i.value()}, plan.roster_with_party(i), seat, &own.outcome.masks,
               [&own](Seat& me, Toolbox& tools) { return tools.share_masks(me, own.stage); });
  };
  for (const Plan::Membership& member : plan.memberships(party.id())) {
    join_input(member.quorum, member.seat);
    for (const auto& [gate, seat, wire] : plan.gadget_seats(member)) {
      if (!plan.committee().contains(seat)) continue;
      party.join({Stage::mask, plan.number_of(gate)}, plan.members(member.quorum), seat,
                 &held.wires[wire].mask, [&plan](Seat& me, Toolbox& tools) {
                   return tools.gen_rand(me, plan.committee());
                 });
    }
  }
  join_input(QuorumId(party.id().value()), plan.guest_seat());
  co_await party.wait(rounds);
  for (const InputSeat& own : inputs) {
    for (std::size_t k = 0; plan.committee().contains(own.seat) && k < own.stage.owners[0].secrets;
         ++k)
      held.wires[plan.input_wire(own.owner, k)].mask = own.outcome.masks.shares[k];
  }
}

// Online: each owner broadcasts x_i + r_i.
Task<> broadcast_inputs(Participant& party, const Plan& plan, Round rounds,
                        std::deque<InputSeat> inputs, Values input, Holdings& held,
                        PartyResult& result) {
  const Values none;
  for (InputSeat& own : inputs) {
    const Values& x = plan.committee().contains(own.seat) ? none : input;
    party.join({Stage::input, own.owner.value()},
               plan.roster_with_party(QuorumId(own.owner.value())), own.seat,
               &own.outcome.commitments, [&own, &x](Seat& me, Toolbox& tools) {
                 return tools.commit_inputs(me, own.stage, own.outcome.masks, x);
               });
  }
  co_await party.wait(rounds);
  for (const InputSeat& own : inputs) {
    for (const Commitment& commitment : own.outcome.commitments) {
      held.hold_input(plan, own.owner, commitment, own.outcome.masks.shares);
      result.commitments[own.owner] = {own.seat, commitment};
    }
  }
}

}  // namespace

Task<Holdings> pipelined_mpc(Participant& party, const Plan& plan, const Timetable& rounds,
                             Values input, PartyResult& result) {
  Holdings held;
  std::deque<InputSeat> inputs;
  co_await generate_masks(party, plan, std::max(rounds.input_masks, rounds.gate_masks), inputs,
                          held);

  // Offline: the CMPC of all gadgets, as far as the masks take it.
  const std::vector<Plan::GadgetSeat> seats = plan.gadget_seats(party.id());
  std::vector<std::vector<Share>> prepared(seats.size());
  for (std::size_t k = 0; k < seats.size(); ++k) {
    const std::size_t gate = seats[k].gate;
    party.join({Stage::preparation, plan.number_of(gate)}, plan.gadget_roster(gate), seats[k].seat,
               &prepared[k],
               [&plan, gate, mask = held.wires[seats[k].wire].mask](Seat& me, Toolbox& tools) {
                 return prepare_gadget(me, tools, plan.gadget(gate), mask);
               });
  }
  co_await party.wait(rounds.preparation);

  co_await broadcast_inputs(party, plan, rounds.inputs, std::move(inputs), std::move(input), held,
                            result);

  // Online: the rest of each gadget, layer by layer.
  for (std::size_t layer = 0, k = 0; layer < plan.layers(); ++layer) {
    for (; k < seats.size() && plan.layer_of(seats[k].gate) == layer; ++k) {
      const std::size_t gate = seats[k].gate;
      MaskedShare& wire = held.wires[seats[k].wire];
      party.join(
          {Stage::gate, plan.number_of(gate)}, plan.gadget_roster(gate), seats[k].seat,
          plan.committee().contains(seats[k].seat) ? &wire.masked : nullptr,
          [&plan, gate, shares = std::move(prepared[k]), wire](Seat& me, Toolbox& tools) mutable {
            return finish_gadget(me, tools, plan.gadget(gate), std::move(shares), wire);
          });
    }
    co_await party.wait(rounds.finishing);
  }
  co_return held;
}

}  // namespace qmpc
