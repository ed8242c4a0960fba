#include "impl/sync/circuit_eval.hpp"

#include "impl/sync/cmpc.hpp"
#include "impl/sync/quorum_message.hpp"

namespace qmpc {

Task<MaskedShare> circuit_eval(Seat& me, Toolbox& tools, const Gadget& gadget,
                               const MaskedShare& held) {
  const Committee& q_u = gadget.quorum;
  const Committee computing = gadget.computing();

  // 1. Mask generation. The children's seats cannot tell when it ends, so all wait out its bound.
  const Round masks_ready = me.now() + tools.vss_rounds(q_u);
  std::vector<Share> mine{held.mask};
  if (q_u.contains(me.id())) mine.front() = co_await tools.gen_rand(me, q_u);

  // 2. MPC in quorums. The masked values are no secret, so they are taken by majority in the clear.
  me.label(computing);
  if (!q_u.contains(me.id())) {
    co_await me.until(masks_ready);
    me.send(computing.members(), encode(Relay{{held.masked}, {}}));
  }
  co_await me.until(masks_ready + 1);
  Values masked(gadget.children);
  Computation computation{computing, {}};
  computation.inputs.reserve(1 + gadget.children);
  computation.inputs.push_back({q_u.members(), q_u.f});
  for (std::size_t k = 0; k < gadget.children; ++k) {
    if (computing.contains(me.id())) masked[k] = hear_relay(me, gadget.child(k), 1, 0).values[0];
    computation.inputs.push_back({gadget.child(k), q_u.f});
  }
  const Circuit c_u = computing.contains(me.id()) ? gadget.circuit(masked) : Circuit();
  computation.circuit = &c_u;
  const Values outputs = co_await tools.cmpc(me, computation, mine);
  co_return q_u.contains(me.id()) ? MaskedShare{outputs.front(), mine.front()} : MaskedShare{};
}

Round circuit_eval_rounds(const Toolbox& tools, const Gadget& gadget) {
  return tools.vss_rounds(gadget.quorum) + 1 +
         tools.cmpc_rounds(gadget.computing(), gadget.gate.multiplies() ? 1 : 0);
}

}  // namespace qmpc
