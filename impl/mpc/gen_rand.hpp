#pragma once

#include "impl/toolbox.hpp"

namespace qmpc {

// Gen-Rand (Protocol 3): the quorum ends up sharing a uniform value that no member knows.
Task<Share> gen_rand(Seat& me, Toolbox& tools, const Committee& quorum);

// The same for a given rho.
Task<Share> add_contributions(Seat& me, Toolbox& tools, const Committee& quorum, Element rho);

}  // namespace qmpc
