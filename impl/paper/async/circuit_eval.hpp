#pragma once

#include "impl/paper/async/toolbox.hpp"
#include "impl/paper/commitment.hpp"
#include "impl/paper/gadget.hpp"

namespace qmpc {

// Circuit-Eval (Protocol 2) for one gate, on Gen-Rand and ACMPC as Section 4.2 says. A child's seat
// may have to start before it has its share, so it passes a future; a seat of Q_u passes null.
Task<MaskedShare> async_circuit_eval(Channel me, AsyncToolbox& tools, Gadget gadget,
                                     Future<MaskedShare>* held);

}  // namespace qmpc
