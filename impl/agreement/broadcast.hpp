#pragma once

#include <vector>

#include "impl/toolbox.hpp"

namespace qmpc {

struct Announcement {
  static constexpr const char* name = "broadcast.announcement";
  BOOST_HANA_DEFINE_STRUCT(Announcement, (Payload, value));
};

// What a broadcast may carry. Members echo what they are sent, so a value with no limit would let
// its sender inflate their traffic and memory. Any other value counts as the empty one.
struct Topic {
  std::uint32_t tag = 0;
  std::size_t elements = 0;
  std::size_t numbers = 0;  // Seats, lengths and flags.
  std::span<const Dealer> dealers{};

  [[nodiscard]] bool admits(const Payload& value) const {
    return value.empty() || (value.tag() == tag && value.elements().size() <= elements &&
                             value.skeleton().size() <= 5 * numbers);
  }
};

[[nodiscard]] std::vector<SeatId> seats_of(SeatRange range);

// Section 4.2.1: each sender sends its value to the committee, which runs BA on what it got.
// Members get the values in the order of `senders`. A guest only sends, and waits until the end.
Task<std::vector<Payload>> broadcast(Seat& me, Toolbox& tools, const Committee& committee,
                                     const std::vector<SeatId>& senders, Payload mine, Topic topic);

[[nodiscard]] inline Round broadcast_rounds(const Toolbox& tools, const Committee& committee) {
  return 1 + tools.ba_rounds(committee);
}

// Its first round, at the senders and then at the members.
void announce(Seat& me, const Committee& committee, const std::vector<SeatId>& senders,
              const Payload& mine, const Topic& topic);
[[nodiscard]] std::vector<Payload> hear_announcements(Seat& me, const std::vector<SeatId>& senders,
                                                      const Topic& topic);

}  // namespace qmpc
