#pragma once

#include "impl/common/commitment.hpp"
#include "impl/seating/gadget.hpp"
#include "impl/sync/toolbox.hpp"

namespace qmpc {

// Circuit-Eval (Protocol 2) for one gate u. A child's seats pass what they hold of that child.
// The seats of Q_u get y_u + r_u and their shares of r_u.
Task<MaskedShare> circuit_eval(Seat& me, Toolbox& tools, const Gadget& gadget,
                               const MaskedShare& held);

[[nodiscard]] Round circuit_eval_rounds(const Toolbox& tools, const Gadget& gadget);

}  // namespace qmpc
