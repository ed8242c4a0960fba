#include "impl/blocks/sync/quorum_message.hpp"

namespace qmpc {

Payload hear_quorum(Seat& me, SeatRange quorum) {
  for (const Seat::Group& group : me.groups(quorum)) {
    if (group.senders < threshold::majority(quorum.count)) continue;
    for (const SeatId member : quorum) {
      const Payload& said = me.heard(member);
      if (said != *group.payload)
        me.blame(member, said.empty() ? Offence::silence : Offence::dissent);
    }
    return *group.payload;
  }
  return {};
}

Relay hear_relay(Seat& me, SeatRange quorum, std::size_t values, std::size_t numbers) {
  Relay relay = decode<Relay>(me.field(), hear_quorum(me, quorum)).value_or(Relay{});
  relay.values.resize(values);
  relay.numbers.resize(numbers);
  return relay;
}

}  // namespace qmpc
