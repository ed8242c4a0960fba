#pragma once

#include "impl/blocks/messages.hpp"
#include "impl/runtime/net/seat.hpp"

namespace qmpc {

// A quorum sends by having each member send the same payload to each receiver (Section 4.2.1).
// The receiver takes the majority; the 7/8 that this section asks for is out of reach at f < q/3.
// Gives the empty payload if the quorum said nothing.
[[nodiscard]] Payload hear_quorum(Seat& me, SeatRange quorum);

// Only a bad quorum says anything of another shape; that is read as zeros.
[[nodiscard]] Relay hear_relay(Seat& me, SeatRange quorum, std::size_t values, std::size_t numbers);

}  // namespace qmpc
