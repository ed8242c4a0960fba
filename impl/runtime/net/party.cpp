#include "impl/runtime/net/party.hpp"

#include <algorithm>

#include "impl/runtime/net/prefetch.hpp"

namespace qmpc {

Party::Party(PartyId id, const Field& field, Tape& tape, Program program)
    : id_(id),
      field_(&field),
      tape_(&tape),
      program_(std::move(program)),
      program_task_(program_(*this)) {}

void Party::join(InstanceId instance, Roster roster, SeatId seat, Role role) {
  take(Seat(*this, instance, std::move(roster), seat), std::move(role));
}

void Party::join(InstanceId instance, const Roster* roster, SeatId seat, Role role) {
  take(Seat(*this, instance, roster, seat), std::move(role));
}

void Party::take(Seat seat, Role role) {
  ensure(seat.occupant(seat.id()) == id_, "a party takes only its own seats");
  const InstanceId instance = seat.instance();
  auto owned = std::make_unique<Playing>(std::move(seat), std::move(role), Task<>());
  Playing& playing = *owned;
  ensure(seats_.emplace(Address{instance, playing.seat.id()}, std::move(owned)).second,
         "a seat is taken once");
  ++playing_;
  playing.task = play(playing);
  work_.start();
  playing.task.start();
  work_.charge(outbox_, playing.seat.instance().stage);
}

Task<> Party::play(Playing& playing) {
  co_await playing.role(playing.seat);
  --playing_;
  ended_.push_back({playing.seat.instance(), playing.seat.id()});
}

void Party::schedule_later(Round round, Paused paused) {
  auto at = std::ranges::lower_bound(later_, round, {}, &Sleepers::round);
  if (at == later_.end() || at->round != round) {
    at = later_.insert(at, {round, {}});
    if (!spare_.empty()) {
      at->paused = std::move(spare_.back());
      spare_.pop_back();
    }
  }
  at->paused.push_back(paused);
}

void Party::receive(Round sent, Envelope&& envelope) { receive_all(sent, {&envelope, 1}); }

Seat* Party::receiver_of(const Envelope& envelope) const {
  const auto found = seats_.find({envelope.instance, envelope.receiver});
  return found == seats_.end() ? nullptr : &found->second->seat;
}

// A party may hold thousands of seats. Then separate loops let the cache misses of a batch overlap.
[[gnu::flatten]] void Party::receive_all(Round sent, std::span<Envelope> envelopes) {
  constexpr std::size_t batch = 32;
  for (; envelopes.size() >= batch && seats_.size() > 2 * batch;
       envelopes = envelopes.subspan(batch)) {
    std::array<Seat*, batch> seats{};
    for (std::size_t i = 0; i < batch; ++i) prefetch(seats[i] = receiver_of(envelopes[i]), 96);
    for (std::size_t i = 0; i < batch; ++i) {
      if (seats[i] != nullptr) seats[i]->foresee(envelopes[i].sender);
    }
    for (std::size_t i = 0; i < batch; ++i) {
      if (seats[i] != nullptr) seats[i]->deliver(sent, std::move(envelopes[i]));
    }
  }
  for (Envelope& envelope : envelopes) {
    if (Seat* seat = receiver_of(envelope)) seat->deliver(sent, std::move(envelope));
  }
}

void Party::step(Round now, Outbox& outbox) {
  now_ = now;
  outbox_ = &outbox;
  due_.clear();
  std::swap(due_, next_round_);
  for (; !later_.empty() && later_.front().round <= now; later_.erase(later_.begin())) {
    std::vector<Paused>& woken = spare_.emplace_back(std::move(later_.front().paused));
    due_.insert(due_.end(), woken.begin(), woken.end());
    woken.clear();
  }
  for (std::size_t i = 0; i < due_.size(); ++i) {
    if (i + 3 < due_.size()) {
      prefetch(due_[i + 3].coroutine.address(), 320);
      prefetch(due_[i + 3].seat, sizeof(Seat));
      for (const void* frame : due_[i + 2].callers.frames) prefetch(frame, 256);
      due_[i + 1].seat->foresee(SeatId(0));
    }
    work_.start();
    due_[i].coroutine.resume();
    work_.charge(outbox_, due_[i].seat->instance().stage);
  }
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
  return later_.empty() ? program_wake_ : std::min(program_wake_, later_.front().round);
}

}  // namespace qmpc
