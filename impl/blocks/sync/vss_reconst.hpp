#pragma once

#include <map>
#include <vector>

#include "impl/blocks/messages.hpp"
#include "impl/runtime/algebra/berlekamp_welch.hpp"
#include "impl/runtime/net/seat.hpp"

namespace qmpc {

// VSS-Reconst (Section 3), in one round: members exchange shares and decode them.
Task<Values> vss_reconst(Seat& me, const Committee& committee, std::vector<Share> shares);

// The same, where each batch of sharings is opened to one seat alone. This seat expects `count`
// sharings.
Task<Values> open_privately(Seat& me, Committee committee,
                            std::map<SeatId, std::vector<Share>> by_receiver, std::size_t count);

// A receiver's two steps. `unheard` is in ascending order. A committee with more than f corrupt
// seats may give nothing decodable; that is read as zeros.
[[nodiscard]] SharesBySeat hear_openings(Seat& me, const Committee& committee, std::size_t count,
                                         std::span<const std::uint32_t> unheard = {});
[[nodiscard]] DecodedBatch corrected(Seat& me, const SharesBySeat& received, std::size_t count,
                                     std::size_t degree);

}  // namespace qmpc
