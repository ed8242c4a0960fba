#include "impl/runtime/net/seat.hpp"

#include <algorithm>

#include "impl/runtime/net/party.hpp"
#include "impl/runtime/net/prefetch.hpp"

namespace qmpc {

const Payload Seat::nothing;

Seat::Seat(Party& party, InstanceId instance, Roster roster, SeatId id)
    : party_(&party),
      field_(&party.field()),
      now_(&party.now_),
      instance_(instance),
      id_(id),
      limit_(party.limit_),
      own_roster_(std::move(roster)),
      origin_{own_roster_} {}

Seat::Seat(Party& party, InstanceId instance, const Roster* roster, SeatId id)
    : Seat(party, instance, Roster(), id) {
  shared_roster_ = roster;
  origin_.roster = *roster;
}

Tape& Seat::tape() const {
  return party_->tapes_ ? party_->tapes_({instance_, id_}) : *party_->tape_;
}

void Seat::enter(Stage step) {
  if (instance_.stage == Stage::standalone) return;
  party_->work_.charge(party_->outbox_, instance_.stage);
  auto playing = std::move(party_->seats_.at({instance_, id_}));
  party_->seats_.erase({instance_, id_});
  instance_.stage = step;
  party_->seats_.emplace(Address{instance_, id_}, std::move(playing));
  muted_.clear();
  origin_ = {origin_.roster};
}

void Seat::resume_at(Round round, std::coroutine_handle<> paused, const Callers& callers) const {
  party_->schedule(round, {paused, this, callers});
}

void Seat::send(SeatRange to, const Payload& payload) {
  if (payload.size() > limit_) {
    throw InputError(
        "this run needs a message above the limit of 64 MiB: the committee is too "
        "large for a circuit this wide");
  }
  ensure(to.lies_among(origin_.roster.size()), "a message goes to seats that exist");
  Envelope envelope{party_->id(), trusted_party, instance_, id_, to[0], payload};
  if (to[0] == trusted_seat()) {
    party_->outbox_->post(std::move(envelope), origin_);
  } else {
    party_->outbox_->post_to(to, envelope, origin_);
  }
}

Payload Seat::pooled(Payload payload) const { return party_->outbox_->pooled(std::move(payload)); }

void Seat::foresee(SeatId sender) const {
  prefetch(origin_.roster.data(), 1);
  if (sender.value() < peers_.size()) prefetch(&peers_[sender.value()], 128);
}

void Seat::deliver(Round sent, Envelope&& envelope) {
  if (envelope.sender > trusted_seat() || occupant(envelope.sender) != envelope.from ||
      envelope.payload.size() > limit_ || ignores(envelope.sender)) {
    return;
  }
  if (envelope.sender.value() >= peers_.size()) {
    // Among very many parties, most hear only the first few.
    const std::size_t room = std::min(origin_.roster.size() + 1, 2 * envelope.sender.value() + 64);
    peers_.resize(origin_.committee.contains(envelope.sender) ? origin_.committee.size : room);
  }
  Peer& peer = peers_[envelope.sender.value()];
  if (peer.readable == sent + 1) return;
  peer.readable = sent + 1;
  peer.payload = std::move(envelope.payload);
}

boost::container::small_vector<Seat::Group, 4> Seat::groups(SeatRange from) const {
  boost::container::small_vector<Group, 4> distinct;
  for (const SeatId seat : from) {
    const Payload& payload = heard(seat);
    const auto same =
        std::ranges::find_if(distinct, [&](Group g) { return *g.payload == payload; });
    if (same == distinct.end()) {
      distinct.push_back({&payload, 1});
    } else {
      ++same->senders;
    }
  }
  return distinct;
}

void Seat::blame_senders(SeatRange from, const Payload& invalid) {
  for (const SeatId seat : from) {
    if (heard(seat) == invalid)
      blame(seat, invalid.empty() ? Offence::silence : Offence::malformed);
  }
}

void Seat::blame(SeatId culprit, Offence offence) {
  if (!blames_) return;
  party_->blames_.insert({occupant(culprit), offence});
  if (party_->watcher_ != nullptr)
    (*party_->watcher_)(now(), {party_->id(), occupant(culprit), instance_, id_, culprit, {}},
                        offence);
  if (!party_->mutes_) return;
  muted_.resize(std::max(muted_.size(), culprit.value() + 1));
  muted_[culprit.value()] = true;
}

}  // namespace qmpc
