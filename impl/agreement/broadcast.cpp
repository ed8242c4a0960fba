#include "impl/agreement/broadcast.hpp"

#include <algorithm>

namespace qmpc {

std::vector<SeatId> seats_of(SeatRange range) {
  std::vector<SeatId> seats;
  seats.reserve(range.count);
  for (const SeatId seat : range) seats.push_back(seat);
  return seats;
}

Task<std::vector<Payload>> broadcast(Seat& me, Toolbox& tools, const Committee& committee,
                                     const std::vector<SeatId>& senders, Payload mine,
                                     Topic topic) {
  me.label(committee);
  if (std::ranges::count(senders, me.id()) != 0) {
    me.label(topic.tag, topic.dealers);
    me.send(committee.members(), encode(Announcement{mine}));
    me.label(0, {});
  }
  std::vector<Payload> heard;
  if (!committee.contains(me.id())) {
    co_await me.until(me.now() + broadcast_rounds(tools, committee));
    co_return heard;
  }
  co_await me.next_round();
  heard.resize(senders.size());
  for (std::size_t k = 0; k < senders.size(); ++k) {
    const auto announced = me.expect<Announcement>(
        senders[k], [&](const Announcement& a) { return topic.admits(a.value); });
    if (announced) heard[k] = announced->value;
  }
  co_return co_await tools.ba(me, committee, std::move(heard));
}

}  // namespace qmpc
