#include "impl/blocks/sync/broadcast.hpp"

#include <algorithm>

#include "impl/blocks/sync/coded_agreement.hpp"

namespace qmpc {

namespace {

// In a committee with f below 2, the longer pieces would be the whole value.
bool is_coded(const Blocks& tools, const Committee& committee) {
  return tools.has_real_ba() && threshold::code_degree(committee.f) > 0;
}

}  // namespace

Round broadcast_rounds(const Blocks& tools, const Committee& committee) {
  return 1 + (is_coded(tools, committee) ? coded_agreement_rounds(committee)
                                         : tools.ba_rounds(committee));
}

void announce(Seat& me, const Committee& committee, const std::vector<SeatId>& senders,
              const Payload& mine, const Topic& topic) {
  // Room for the batch, whole or as two pieces, even if an element takes only two bits of it.
  me.allow(senders.size() * (64 + sizeof(Element) * (topic.elements + 4 * topic.bytes() + 2)));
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

Task<std::vector<Payload>> broadcast(Seat& me, Blocks& tools, const Committee& committee,
                                     const std::vector<SeatId>& senders, Payload mine,
                                     Topic topic) {
  announce(me, committee, senders, mine, topic);
  if (!committee.contains(me.id())) {
    co_await me.until(me.now() + broadcast_rounds(tools, committee));
    co_return std::vector<Payload>();
  }
  co_await me.next_round();
  co_return co_await agree_on_announcements(me, tools, committee, topic,
                                            hear_announcements(me, senders, topic));
}

Task<std::vector<Payload>> agree_on_announcements(Seat& me, Blocks& tools,
                                                  const Committee& committee, const Topic& topic,
                                                  std::vector<Payload> heard) {
  if (is_coded(tools, committee)) return coded_agreement(me, committee, topic, std::move(heard));
  return tools.ba(me, committee, std::move(heard));
}

}  // namespace qmpc
