#include "impl/paper/async/send_buffer.hpp"

#include <algorithm>

#include "spec/error.hpp"

namespace qmpc {

SendBuffer::SendBuffer(const Channel& me, const AsyncParty& sender, InstanceId exempt)
    : me_(me), sender_(&sender), exempt_(exempt), started_(me.roster()->size() + 1) {
  started_[trusted_party.value()] = started_[sender.id().value()] = true;
  me.listen(*this);
}

void SendBuffer::announce(const PartySet& neighbours) {
  const Payload payload = encode(Started{});
  for (const PartyId party : neighbours) {
    if (party != sender_->id()) me_.send(SeatId(party.value() - 1), payload);
    if (!started_[party.value()]) waiting_[party];
  }
}

void SendBuffer::handle(SeatId from, const Payload& payload) {
  if (payload.tag() != tag_of<Started> || from == me_.trusted_seat()) return;
  const PartyId party(from.value() + 1);
  started_[party.value()] = true;
  if (auto released = waiting_.extract(party)) {
    for (Waiting& each : released.mapped()) outbox_->post(std::move(each.envelope), each.origin);
  }
}

void SendBuffer::post(Envelope&& envelope, const Origin& origin) {
  if (may_go(envelope.instance, envelope.to)) {
    outbox_->post(std::move(envelope), origin);
    return;
  }
  const auto found = waiting_.find(envelope.to);
  ensure(found != waiting_.end(), "a party sends only to its neighbours");
  auto roster = sender_->seat_for(envelope.copy_for(envelope.from, envelope.sender))->roster;
  found->second.push_back({std::move(envelope), origin, std::move(roster)});
}

void SendBuffer::post_to(SeatRange seats, const Envelope& envelope, const Origin& origin) {
  const auto is_open = [&](PartyId to) { return may_go(envelope.instance, to); };
  if (std::ranges::all_of(origin.roster.subspan(seats.first, seats.count), is_open)) {
    outbox_->post_to(seats, envelope, origin);
  } else {
    Outbox::post_to(seats, envelope, origin);
  }
}

}  // namespace qmpc
