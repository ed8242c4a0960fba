#pragma once

#include "impl/paper/sync/toolbox.hpp"

namespace qmpc {

// Gen-Rand (Protocol 3) for several values at once, given this member's rho for each.
Task<std::vector<Share>> add_contributions(Seat& me, Blocks& tools, const Committee& quorum,
                                           Values rho);

}  // namespace qmpc
