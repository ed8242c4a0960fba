#pragma once

#include <vector>

#include "impl/blocks/messages.hpp"
#include "impl/blocks/sync/blocks.hpp"

namespace qmpc {

// Section 4.2.1: each sender sends its value to the committee, which runs BA on what it got.
// Members get the values in the order of `senders`. A guest only sends, and waits until the end.
Task<std::vector<Payload>> broadcast(Seat& me, Blocks& tools, const Committee& committee,
                                     const std::vector<SeatId>& senders, Payload mine, Topic topic);

[[nodiscard]] Round broadcast_rounds(const Blocks& tools, const Committee& committee);

// The broadcast's first round, at the senders and then at the members.
void announce(Seat& me, const Committee& committee, const std::vector<SeatId>& senders,
              const Payload& mine, const Topic& topic);
[[nodiscard]] std::vector<Payload> hear_announcements(Seat& me, const std::vector<SeatId>& senders,
                                                      const Topic& topic);
// The broadcast's other rounds: agreement on what the members got.
Task<std::vector<Payload>> agree_on_announcements(Seat& me, Blocks& tools,
                                                  const Committee& committee, const Topic& topic,
                                                  std::vector<Payload> heard);

}  // namespace qmpc
