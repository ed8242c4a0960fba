#pragma once

#include <vector>

#include "impl/blocks/messages.hpp"
#include "impl/runtime/algebra/berlekamp_welch.hpp"
#include "impl/runtime/net/seat.hpp"

namespace qmpc {

// VSS-Reconst (Section 3), in one round: members exchange shares and decode them.
Task<Values> vss_reconst(Seat& me, const Committee& committee, std::vector<Share> shares);

// A receiver's two steps. `unheard` is in ascending order. A committee with more than f corrupt
// seats may give nothing decodable; that is read as zeros.
[[nodiscard]] SharesBySeat hear_openings(Seat& me, const Committee& committee, std::size_t count,
                                         std::span<const std::uint32_t> unheard = {});
[[nodiscard]] DecodedBatch corrected(Seat& me, const SharesBySeat& received, std::size_t count,
                                     std::size_t degree);

}  // namespace qmpc
