#pragma once

#include <map>

#include "impl/blocks/sync/vss_reconst.hpp"

namespace qmpc {

// VSS-Reconst, where each batch of sharings is opened to one seat alone. This seat expects `count`
// sharings.
Task<Values> open_privately(Seat& me, Committee committee,
                            std::map<SeatId, std::vector<Share>> by_receiver, std::size_t count);

}  // namespace qmpc
