#pragma once

#include "impl/async/toolbox.hpp"

namespace qmpc {

// Gen-Rand (Protocol 3) for `count` values, with the step that Section 4.2 breaks off before:
// members agree on a common set of at least q - f finished sharings, and add up just those.
Future<std::vector<Share>>& async_gen_rand(const Channel& me, AsyncToolbox& tools,
                                           const Committee& quorum, std::size_t count);

// Gen-Rand and then an opening: public values that nobody could steer.
Task<> toss_jointly(Channel me, AsyncToolbox& tools, Committee quorum, std::size_t count,
                    Future<Values>& draws);

}  // namespace qmpc
