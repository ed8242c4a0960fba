#include "impl/paper/sync/circuit_eval.hpp"

#include "impl/blocks/sync/quorum_message.hpp"

namespace qmpc {

namespace {

// A run of CMPC whose inputs are the sharings of r_u, r_v and r_w.
Computation on_the_masks(const Gadget& gadget, const Circuit& circuit) {
  Computation computation{gadget.computing(), {}, &circuit};

  computation.inputs.push_back({gadget.quorum.members(), gadget.quorum.f});
  for (std::size_t k = 0; k < gadget.children; ++k)
    computation.inputs.push_back({gadget.child(k), gadget.quorum.f});
  return computation;
}

}  // namespace

// A gate needs its children's values, so the gates of one layer run side by side.
Task<> circuit_eval(Participant& party, const Plan& plan, const Timetable& rounds, Holdings& held) {
  const std::vector<Plan::GadgetSeat> seats = plan.gadget_seats(party.id());
  auto next = seats.begin();
  for (std::size_t layer = 0; layer < plan.layers(); ++layer) {
    for (; next != seats.end() && plan.layer_of(next->gate) == layer; ++next) {
      MaskedShare& wire = held.wires[next->wire];
      const bool in_q_u = plan.committee().contains(next->seat);
      party.join({Stage::mask, plan.number_of(next->gate)}, plan.gadget_roster(next->gate),
                 next->seat, in_q_u ? &wire : nullptr,
                 [gadget = plan.gadget(next->gate), wire](Seat& me, Toolbox& tools) {
                   return evaluate_gate(me, tools, gadget, wire);
                 });
    }
    co_await party.wait(rounds.gate_masks + rounds.preparation + rounds.finishing);
  }
}

Task<MaskedShare> evaluate_gate(Seat& me, Toolbox& tools, Gadget gadget, MaskedShare child) {
  const Committee& q_u = gadget.quorum;
  // No seat can tell when another quorum has finished a step, so all wait out its bound.
  const Round masks_ready = me.now() + tools.vss_rounds(q_u);
  const Round prepared = masks_ready + preparation_rounds(tools, gadget);

  // Protocol 2, step 1. Mask Generation: Q_u runs Gen-Rand for r_u.
  Share mask = child.mask;
  if (q_u.contains(me.id())) mask = co_await tools.gen_rand(me, q_u);
  co_await me.until(masks_ready);

  // Protocol 2, step 2. MPC in Quorums: CMPC on the shares of r_u, r_v and r_w, with the children's
  // masked values as public constants.
  me.enter(Stage::preparation);
  std::vector<Share> shares = co_await prepare_gadget(me, tools, gadget, mask);
  co_await me.until(prepared);
  me.enter(Stage::gate);
  const Element masked = co_await finish_gadget(me, tools, gadget, std::move(shares), child);
  co_return q_u.contains(me.id()) ? MaskedShare{masked, mask} : MaskedShare{};
}

Task<std::vector<Share>> prepare_gadget(Seat& me, Blocks& tools, Gadget gadget, Share mask) {
  const Circuit circuit = gadget.on_masks();
  const Computation computation = on_the_masks(gadget, circuit);
  const std::vector<Share> mine{mask};
  co_return co_await tools.cmpc_begin(me, computation, mine);
}

// The masked values are no secret, so each child's quorum sends its own in the clear.
Task<Element> finish_gadget(Seat& me, Blocks& tools, Gadget gadget, std::vector<Share> prepared,
                            MaskedShare child) {
  const Committee computing = gadget.computing();
  me.label(computing);
  if (!gadget.quorum.contains(me.id()))
    me.send(computing.members(), encode(Relay{Values(child.counts ? 1 : 0, child.masked), {}}));
  co_await me.next_round();
  std::vector<std::optional<Element>> children(gadget.children);
  for (std::size_t k = 0; k < gadget.children && computing.contains(me.id()); ++k) {
    const auto relay = decode<Relay>(me.field(), hear_quorum(me, gadget.child(k)));
    if (relay && !relay->values.empty()) children[k] = relay->values.front();
  }
  const Circuit c_u = gadget.completed(children);
  const Computation computation = on_the_masks(gadget, c_u);
  const Values outputs = co_await tools.cmpc_end(me, computation, std::move(prepared));
  co_return outputs.empty() ? Element{} : outputs.front();
}

Round preparation_rounds(const Blocks& tools, const Gadget& gadget) {
  const Circuit circuit = gadget.on_masks();
  return tools.cmpc_begin_rounds(on_the_masks(gadget, circuit));
}

}  // namespace qmpc
