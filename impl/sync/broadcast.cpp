#include "impl/sync/broadcast.hpp"

#include <algorithm>

namespace qmpc {

void announce(Seat& me, const Committee& committee, const std::vector<SeatId>& senders,
              const Payload& mine, const Topic& topic) {
  me.label(committee);
  if (std::ranges::count(senders, me.id()) == 0) return;
  me.label(topic.tag, topic.dealers);
  me.send(committee.members(), encode(Announcement{mine}));
  me.label(0, {});
}

std::vector<Payload> hear_announcements(Seat& me, const std::vector<SeatId>& senders,
                                        const Topic& topic) {
  std::vector<Payload> heard(senders.size());
  for (std::size_t k = 0; k < senders.size(); ++k) {
    auto announced = me.expect<Announcement>(
        senders[k], [&](const Announcement& a) { return topic.admits(a.value); });
    if (announced) heard[k] = std::move(announced->value);
  }
  return heard;
}

Task<std::vector<Payload>> broadcast(Seat& me, Toolbox& tools, const Committee& committee,
                                     const std::vector<SeatId>& senders, Payload mine,
                                     Topic topic) {
  announce(me, committee, senders, mine, topic);
  if (!committee.contains(me.id())) {
    co_await me.until(me.now() + broadcast_rounds(tools, committee));
    co_return std::vector<Payload>();
  }
  co_await me.next_round();
  co_return co_await tools.ba(me, committee, hear_announcements(me, senders, topic));
}

}  // namespace qmpc
