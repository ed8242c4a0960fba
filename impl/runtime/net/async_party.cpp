#include "impl/runtime/net/async_party.hpp"

#include "spec/error.hpp"

namespace qmpc {

Channel AsyncParty::settle(InstanceId instance, std::shared_ptr<const Roster> roster, SeatId seat) {
  ensure(roster->at(seat.value()) == id_, "a party takes only its own seats");
  std::unique_ptr<AsyncSeat>& taken = seats_[{instance, seat}];
  ensure(!taken, "a seat is taken once");
  taken = std::make_unique<AsyncSeat>(this, instance, std::move(roster), seat);
  return Channel(*taken);
}

void AsyncParty::join(InstanceId instance, std::shared_ptr<const Roster> roster, SeatId seat,
                      Role role) {
  if (seats_.contains({instance, seat})) return;
  const Channel me = settle(instance, std::move(roster), seat);
  me.spawn(play(me, std::move(role)));
}

Task<> AsyncParty::play(Channel me, Role role) {
  co_await role(me);
  ended_.push_back({me.instance(), me.id()});
}

void AsyncParty::dispatch(const Envelope& envelope) {
  const Address address{envelope.instance, envelope.receiver};
  auto found = seats_.find(address);
  if (found == seats_.end() && directory_) {
    directory_(envelope.instance, envelope.receiver);
    found = seats_.find(address);
  }
  if (found == seats_.end() || !found->second) return;
  const AsyncSeat& seat = *found->second;
  if (envelope.sender.value() > seat.occupants.size() ||
      seat.occupant(envelope.sender) != envelope.from)
    return;
  if (Handler* handler = seat.handlers.find(envelope.channel))
    handler->handle(envelope.sender, envelope.payload);
}

const AsyncSeat* AsyncParty::seat_for(const Envelope& envelope) const {
  const auto found = seats_.find({envelope.instance, envelope.receiver});
  return found == seats_.end() ? nullptr : found->second.get();
}

void AsyncParty::step(Round /*now*/, Outbox& outbox) {
  outbox_ = &outbox;
  work_.start();
  if (program_) std::exchange(program_, {})(*this);
  if (received_) {
    dispatch(*received_);
    work_.charge(outbox_, received_->instance.stage);
  }
  received_.reset();
  for (const Address& address : ended_) seats_.at(address).reset();
  ended_.clear();
}

}  // namespace qmpc
