#pragma once

#include "impl/common/commitment.hpp"
#include "impl/seating/gadget.hpp"
#include "impl/sync/cmpc.hpp"

namespace qmpc {

// Circuit-Eval (Protocol 2) for one gate u. A child's seats pass what they hold of that child.
// The seats of Q_u get y_u + r_u and their shares of r_u.
Task<MaskedShare> circuit_eval(Seat& me, Toolbox& tools, const Gadget& gadget,
                               const MaskedShare& held);

// Its step 2, in two parts. The first needs only each seat's share of its quorum's mask.
Task<std::vector<Share>> prepare_gadget(Seat& me, Toolbox& tools, const Gadget& gadget, Share mask);
// A child's seats pass its masked value, or none for an input that does not count.
Task<Element> finish_gadget(Seat& me, Toolbox& tools, const Gadget& gadget,
                            std::vector<Share> prepared, std::optional<Element> masked);

[[nodiscard]] Round preparation_rounds(const Toolbox& tools, const Gadget& gadget);
[[nodiscard]] inline Round finishing_rounds(const Toolbox& tools) {
  return 1 + tools.cmpc_end_rounds();
}

}  // namespace qmpc
