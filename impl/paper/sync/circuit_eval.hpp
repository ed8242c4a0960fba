#pragma once

#include "impl/blocks/sync/cmpc.hpp"
#include "impl/paper/sync/holdings.hpp"
#include "impl/paper/sync/participant.hpp"

namespace qmpc {

// Circuit-Eval (Protocol 2) for one party: from its holdings of the input wires to those of all.
Task<> circuit_eval(Participant& party, const Plan& plan, const Timetable& rounds, Holdings& held);

// The same for one seat in the gadget of one gate u. A seat of Q_v or Q_w passes what it holds of
// that child. A seat of Q_u gets y_u + r_u and its share of r_u.
Task<MaskedShare> evaluate_gate(Seat& me, Toolbox& tools, Gadget gadget, MaskedShare child);

// The gadget's CMPC, in two parts. The first needs only each seat's share of its quorum's mask.
Task<std::vector<Share>> prepare_gadget(Seat& me, Blocks& tools, Gadget gadget, Share mask);
Task<Element> finish_gadget(Seat& me, Blocks& tools, Gadget gadget, std::vector<Share> prepared,
                            MaskedShare child);

[[nodiscard]] Round preparation_rounds(const Blocks& tools, const Gadget& gadget);
[[nodiscard]] inline Round finishing_rounds(const Blocks& tools) {
  return 1 + tools.cmpc_end_rounds();
}

}  // namespace qmpc
