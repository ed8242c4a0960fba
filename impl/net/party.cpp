#include "impl/net/party.hpp"

#include <algorithm>

#include "spec/error.hpp"

namespace qmpc {

Party::Party(PartyId id, const Field& field, Tape& tape, Program program)
    : id_(id),
      field_(&field),
      tape_(&tape),
      program_(std::move(program)),
      program_task_(program_(*this)) {}

void Party::join(InstanceId instance, Roster roster, SeatId seat, Role role) {
  auto owned = std::make_unique<Playing>(Seat(*this, instance, std::move(roster), seat),
                                         std::move(role), Task<>());
  Playing& playing = *owned;
  ensure(seats_.emplace(Address{instance, seat}, std::move(owned)).second, "a seat is taken once");
  ++playing_;
  playing.task = play(playing);
  playing.task.start();
}

Task<> Party::play(Playing& playing) {
  co_await playing.role(playing.seat);
  --playing_;
  ended_.push_back({playing.seat.instance(), playing.seat.id()});
}

void Party::schedule(Round round, std::coroutine_handle<> paused) {
  if (round == now_ + 1) {
    next_round_.push_back(paused);
  } else {
    later_.emplace(round, paused);
  }
}

void Party::receive(Round sent, Envelope envelope) {
  const auto found = seats_.find({envelope.instance, envelope.receiver});
  if (found != seats_.end()) found->second->seat.deliver(sent, std::move(envelope));
}

void Party::step(Round now, Outbox& outbox) {
  now_ = now;
  outbox_ = &outbox;
  due_.clear();
  std::swap(due_, next_round_);
  for (; !later_.empty() && later_.begin()->first <= now; later_.erase(later_.begin())) {
    due_.push_back(later_.begin()->second);
  }
  for (const std::coroutine_handle<> paused : due_) paused.resume();
  for (const Address& address : ended_) seats_.erase(address);
  ended_.clear();
  const bool awaited_idleness = program_wake_ == never && program_paused_ && playing_ == 0;
  if (program_wake_ > now && !awaited_idleness) return;
  program_wake_ = never;
  if (program_paused_) {
    std::exchange(program_paused_, {}).resume();
  } else {
    program_task_.start();
  }
}

Round Party::wake() const {
  if (!next_round_.empty()) return std::min(program_wake_, now_ + 1);
  return later_.empty() ? program_wake_ : std::min(program_wake_, later_.begin()->first);
}

}  // namespace qmpc
