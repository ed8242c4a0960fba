#include "impl/runtime/net/channel.hpp"

#include <algorithm>

#include "impl/runtime/net/async_party.hpp"
#include "spec/error.hpp"

namespace qmpc {

// A channel is named by a hash of its path. A clash would be caught in `listen`.
std::uint64_t Channel::child_of(std::uint64_t channel, std::size_t label) {
  const std::uint64_t mixed = (channel ^ (channel >> 31U)) * 0x9E3779B97F4A7C15 + label;
  return (mixed ^ (mixed >> 29U)) * 0xBF58476D1CE4E5B9;
}

Channel Channel::child(std::size_t label) const {
  Channel copy = *this;
  copy.number_ = child_of(number_, label);
  return copy;
}

Channel Channel::behind(Hold& hold) const {
  Channel copy = *this;
  copy.hold_ = &hold;
  return copy;
}

Channel Channel::for_coin() const {
  Channel copy = labelled(Purpose::coin);
  copy.coin_tape_ = true;
  return copy;
}

Channel Channel::among(const Committee& committee) const {
  Channel copy = *this;
  copy.committee_ = committee;
  return copy;
}

Channel Channel::labelled(Purpose purpose) const {
  Channel copy = *this;
  copy.purpose_ = purpose;
  return copy;
}

Channel Channel::about(std::uint32_t topic) const {
  Channel copy = *this;
  copy.topic_ = topic;
  return copy;
}

Channel Channel::as_agreement() const {
  Channel copy = *this;
  copy.agreement_ = number_;
  return copy;
}

SeatId Channel::id() const { return seat_->id; }
InstanceId Channel::instance() const { return seat_->instance; }
const std::shared_ptr<const Roster>& Channel::roster() const { return seat_->roster; }
const Field& Channel::field() const { return seat_->party->field(); }
Tape& Channel::tape() const {
  return coin_tape_ ? *seat_->party->coin_tape_ : *seat_->party->tape_;
}
void Channel::keep(std::shared_ptr<void> object) const {
  seat_->objects.push_back(std::move(object));
}

void Channel::listen(Handler& handler) const {
  ensure(seat_->handlers.add(number_, handler), "a channel has one handler");
  handler.listens_ = true;
}

void Channel::send(SeatRange to, const Payload& payload) const {
  ensure(to.lies_among(seat_->occupants.size()), "a message goes to seats that exist");
  AsyncParty& party = *seat_->party;
  party.work_.charge(party.outbox_, seat_->instance.stage);
  const Origin origin{seat_->occupants, committee_, purpose_, topic_, {}, agreement_};
  if (hold_ == nullptr && to.first < seat_->occupants.size()) {
    party.outbox_->post_to(to, {party.id(), {}, seat_->instance, seat_->id, {}, payload, number_},
                           origin);
    return;
  }
  for (const SeatId seat : to) {
    const std::size_t s = seat.value();
    if (hold_ != nullptr && s < hold_->released_.size() && !hold_->released_[s]) {
      hold_->waiting_[s].emplace_back(*this, payload);
    } else {
      party.outbox_->post(
          {party.id(), seat_->occupant(seat), seat_->instance, seat_->id, seat, payload, number_},
          origin);
    }
  }
}

void Channel::blame(SeatId culprit, Offence offence) const {
  AsyncParty& party = *seat_->party;
  party.blames_.insert({seat_->occupant(culprit), offence});
  if (party.watcher_ != nullptr)
    (*party.watcher_)(0, {party.id(), seat_->occupant(culprit), instance(), id(), culprit, {}},
                      offence);
}

void Channel::saw_coin(bool coin) const {
  seat_->party->outbox_->saw_coin(instance(), number_, coin);
}

void Channel::spend(std::uint64_t steps) const {
  seat_->party->outbox_->spend(seat_->party->id(), instance().stage, steps);
}

void Hold::release(SeatId to) {
  released_[to.value()] = true;
  for (const auto& [channel, payload] : std::exchange(waiting_[to.value()], {}))
    channel.send(to, payload);
}

std::size_t Tally::add(SeatId seat, const Payload& payload) {
  if (!voters_.add(seat)) return 0;
  const auto same =
      std::ranges::find_if(groups_, [&](const auto& group) { return group.first == payload; });
  return same == groups_.end() ? groups_.emplace_back(payload, 1).second : ++same->second;
}

}  // namespace qmpc
