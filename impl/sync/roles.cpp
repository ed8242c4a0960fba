// Who sits in an instance of each stage of Protocol 1, and what a seat there does.

#include "impl/sync/circuit_eval.hpp"
#include "impl/sync/input_commitment.hpp"
#include "impl/sync/linear/placed_mpc.hpp"
#include "impl/sync/quorum_message.hpp"
#include "impl/sync/venue.hpp"

namespace qmpc {
namespace {

std::size_t gate_at(const Plan& plan, InstanceId instance) {
  return plan.circuit().gates.size() - instance.index;
}

InputStage input_stage(const Plan& plan, InstanceId instance) {
  return InputStage::of_owner(plan.committee(), plan.circuit(), instance.index, plan.method().cmpc);
}

// Gives the InputMasks.
Task<Held> input_mask_role(Seat& me, Toolbox& tools, InputStage stage) {
  InputMasks masks = co_await tools.share_masks(me, stage);
  co_return Held{std::move(masks.own), std::move(masks.shares), std::move(masks.dealt)};
}

// From those, with an owner's input after its masks, to the masked wires and whether they count.
Task<Held> input_role(Seat& me, Toolbox& tools, InputStage stage, Held given) {
  const std::size_t width = given.values.size() / 2;
  const Values input(given.values.begin() + static_cast<std::ptrdiff_t>(width), given.values.end());
  given.values.resize(width);
  const InputMasks masks{std::move(given.values), std::move(given.shares),
                         std::move(given.numbers)};
  co_return as_held(co_await tools.commit_inputs(me, stage, masks, input));
}

// Gives a share of r_u.
Task<Held> mask_role(Seat& me, Toolbox& tools, Committee quorum) {
  Held held;
  held.shares.push_back(co_await tools.gen_rand(me, quorum));
  co_return held;
}

// From a share of the seat's own mask to the prepared shares.
Task<Held> preparation_role(Seat& me, Toolbox& tools, Gadget gadget, Held given) {
  given.shares = co_await prepare_gadget(me, tools, gadget, given.shares.front());
  co_return given;
}

// From those, with a child's masked value if it counts, to y_u + r_u.
Task<Held> gate_role(Seat& me, Toolbox& tools, Gadget gadget, Held given) {
  std::optional<Element> masked;
  if (!given.values.empty()) masked = given.values.front();
  Held held;
  held.values.push_back(co_await finish_gadget(me, tools, gadget, std::move(given.shares), masked));
  co_return held;
}

// From masked wires to their values.
Task<Held> output_role(Seat& me, Toolbox& tools, Committee quorum, Held given) {
  std::vector<MaskedShare> wires(given.values.size());
  for (std::size_t k = 0; k < wires.size(); ++k) wires[k] = {given.values[k], given.shares[k]};
  given.values = co_await tools.reconstruct_output(me, quorum, wires);
  co_return given;
}

// From a member's masked wires to their values at the guest, which is given blanks.
Task<Held> telling_role(Seat& me, Toolbox& tools, Committee quorum, Held given) {
  for (std::size_t k = 0; k < given.shares.size(); ++k)
    given.shares[k] = MaskedShare{given.values[k], given.shares[k]}.unmasked(me.field());
  const std::size_t due = quorum.contains(me.id()) ? 0 : given.values.size();
  given.values = co_await tools.tell_output(me, quorum, given.shares, due);
  co_return given;
}

// The first quorum tells the other seats, which are given a blank of the right shape.
Task<Held> link_role(Seat& me, Committee quorum, Held given) {
  if (quorum.contains(me.id())) {
    me.label(quorum);
    me.send(SeatRange{quorum.size, me.roster().size() - quorum.size},
            encode(Relay{given.values, given.numbers}));
    co_return given;
  }
  co_await me.next_round();
  Relay heard = hear_relay(me, quorum.members(), given.values.size(), given.numbers.size());
  co_return Held{std::move(heard.values), {}, std::move(heard.numbers)};
}

}  // namespace

Held as_held(const std::vector<Commitment>& commitments) {
  Held held;
  for (const Commitment& commitment : commitments) {
    held.numbers.push_back(commitment.included ? 1 : 0);
    for (const MaskedShare& wire : commitment.wires) {
      held.values.push_back(wire.masked);
      held.shares.push_back(wire.mask);
    }
  }
  return held;
}

const Commitment& record_input(const Turn& turn, PartyResult& result) {
  auto& [seat, commitment] = result.commitments[PartyId(turn.instance.index)];
  seat = turn.seat;
  commitment.included = turn.held.numbers.front() == 1;
  for (std::size_t k = 0; k < turn.held.values.size(); ++k)
    commitment.wires.push_back({turn.held.values[k], turn.held.shares[k]});
  return commitment;
}

Roster roster_of(const Plan& plan, InstanceId instance) {
  if (plan.tellings().contains(instance)) return plan.roster(plan.tellings().at(instance));
  const QuorumId i(instance.index);
  switch (instance.stage) {
    case Stage::mask:
      return plan.members(plan.quorum_of(plan.wire_of(gate_at(plan, instance))));
    case Stage::preparation:
    case Stage::gate:
      if (plan.method().places_gates()) return plan.members(i);
      return plan.gadget_roster(gate_at(plan, instance));
    case Stage::move: {
      const Placement::Move& move = plan.placement().moves()[instance.index];
      return plan.roster({move.from, move.to});
    }
    case Stage::count:
      return plan.roster({i, plan.layout().parent_of(i)});
    case Stage::output:
      return plan.members(i);
    case Stage::report:
      return plan.roster({i, QuorumId(1)});
    case Stage::propagation:
      return plan.roster({plan.layout().parent_of(i), i});
    default:
      return plan.roster_with_party(i);
  }
}

Task<Held> play_role(Seat& me, Toolbox& tools, const Plan& plan, Held given) {
  const InstanceId instance = me.instance();
  if (plan.tellings().contains(instance))
    return telling_role(me, tools, plan.committee(), std::move(given));
  if (plan.method().places_gates() && is_placed(instance.stage))
    return play_placed_role(me, tools, plan, std::move(given));
  switch (instance.stage) {
    case Stage::input_mask:
      return input_mask_role(me, tools, input_stage(plan, instance));
    case Stage::mask:
      return mask_role(me, tools, plan.committee());
    case Stage::preparation:
      return preparation_role(me, tools, plan.gadget(gate_at(plan, instance)), std::move(given));
    case Stage::input:
      return input_role(me, tools, input_stage(plan, instance), std::move(given));
    case Stage::gate:
      return gate_role(me, tools, plan.gadget(gate_at(plan, instance)), std::move(given));
    case Stage::output:
      return output_role(me, tools, plan.committee(), std::move(given));
    default:
      return link_role(me, plan.committee(), std::move(given));
  }
}

}  // namespace qmpc
