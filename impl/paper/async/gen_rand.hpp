#pragma once

#include "impl/paper/async/toolbox.hpp"

namespace qmpc {

// Gen-Rand and then an opening: public values that nobody could steer.
Task<> toss_jointly(Channel me, AsyncToolbox& tools, Committee quorum, std::size_t count,
                    Future<Values>& draws);

}  // namespace qmpc
