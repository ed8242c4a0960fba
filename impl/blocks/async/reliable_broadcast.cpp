#include "impl/blocks/async/reliable_broadcast.hpp"

namespace qmpc {

ReliableBroadcast::ReliableBroadcast(const Channel& me, const Committee& committee, SeatId sender,
                                     const Topic& topic)
    : me_(me.among(committee)),
      committee_(committee),
      sender_(sender),
      topic_(topic),
      echoes_(committee.size),
      readies_(committee.size) {
  if (committee.contains(me.id())) me.listen(*this);
}

void ReliableBroadcast::announce(const Payload& value) {
  me_.about(topic_.tag).send(committee_.members(), encode(Announcement{value}));
}

void ReliableBroadcast::endorse() {
  if (!std::exchange(echoed_, true))
    me_.send(committee_.members(), encode(BrachaEcho{proposal.get()}));
}

void ReliableBroadcast::send_ready(const Payload& value) {
  if (!std::exchange(readied_, true)) me_.send(committee_.members(), encode(BrachaReady{value}));
}

// Votes are counted unopened. One that reaches a threshold has an honest sender, and so decodes.
template <Message T>
std::size_t ReliableBroadcast::count(Tally& tally, SeatId from, const Payload& payload) {
  const Topic wrapped{tag_of<T>, topic_.elements, topic_.numbers + 4};
  if (wrapped.admits(payload)) return tally.add(from, payload);
  me_.blame(from, Offence::malformed);
  return 0;
}

void ReliableBroadcast::handle(SeatId from, const Payload& payload) {
  const auto value_of = [&]<class T>(T blank) {
    return decode<T>(me_.field(), payload).value_or(blank).value;
  };
  if (payload.tag() == tag_of<BrachaEcho>) {
    if (!readied_ && count<BrachaEcho>(echoes_, from, payload) == committee_.overwhelming())
      send_ready(value_of(BrachaEcho{}));
  } else if (payload.tag() == tag_of<BrachaReady>) {
    const std::size_t readies = count<BrachaReady>(readies_, from, payload);
    if (readies == committee_.some_honest()) send_ready(value_of(BrachaReady{}));
    if (readies == committee_.mostly_honest()) delivered.set(value_of(BrachaReady{}));
  } else if (const auto sent = me_.parse<Announcement>(from, payload, [&](const auto& a) {
               return from == sender_ && topic_.admits(a.value);
             })) {
    proposal.set(sent->value);
  }
}

}  // namespace qmpc
