#pragma once

#include <limits>

#include "impl/sync/toolbox.hpp"

namespace qmpc {

// Gen-Rand (Protocol 3): the quorum ends up sharing a uniform value that no member knows.
Task<Share> gen_rand(Seat& me, Toolbox& tools, const Committee& quorum);

// The same for several values at once, with given contributions from the first `dealers` members.
Task<std::vector<Share>> add_contributions(
    Seat& me, Toolbox& tools, const Committee& quorum, Values rho,
    std::size_t dealers = std::numeric_limits<std::size_t>::max());

}  // namespace qmpc
