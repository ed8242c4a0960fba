#include "impl/net/seat.hpp"

#include <algorithm>

#include "impl/net/party.hpp"
#include "spec/error.hpp"

namespace qmpc {

Seat::Seat(Party& party, InstanceId instance, Roster roster, SeatId id)
    : party_(&party),
      field_(&party.field()),
      instance_(instance),
      id_(id),
      roster_(std::move(roster)),
      origin_{roster_},
      peers_(origin_.roster.size() + 1) {
  ensure(occupant(id) == party.id(), "a party takes only its own seats");
}

Tape& Seat::tape() const { return *party_->tape_; }

Round Seat::now() const { return party_->now(); }

bool Seat::Pause::await_ready() const {
  ensure(round >= party->now(), "a step keeps within its round budget");
  return round == party->now();
}

void Seat::Pause::await_suspend(std::coroutine_handle<> paused) const {
  party->schedule(round, paused);
}

PartyId Seat::occupant(SeatId seat) const {
  return seat == trusted_seat() ? trusted_party : roster()[seat.value()];
}

void Seat::send(SeatId to, const Payload& payload) {
  if (payload.size() > max_message_bytes) {
    throw InputError(
        "this run needs a message above the limit of 64 MiB: the committee is too "
        "large for a circuit this wide");
  }
  party_->outbox_->post({party_->id(), occupant(to), instance_, id_, to, payload}, origin_);
}

void Seat::deliver(Round sent, Envelope envelope) {
  if (envelope.sender.value() >= peers_.size() || occupant(envelope.sender) != envelope.from ||
      envelope.payload.size() > max_message_bytes) {
    return;
  }
  Peer& peer = peers_[envelope.sender.value()];
  if (peer.readable == sent + 1) return;
  peer.readable = sent + 1;
  peer.payload = std::move(envelope.payload);
}

const Payload& Seat::heard(SeatId from) const {
  const Peer& peer = peers_[from.value()];
  return peer.readable == now() ? peer.payload : nothing_;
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
  const auto bit = static_cast<std::uint16_t>(1U << static_cast<unsigned>(offence));
  std::uint16_t& offences = peers_[culprit.value()].offences;
  if ((offences & bit) == 0) party_->blames_.insert({occupant(culprit), offence});
  offences |= bit;
}

}  // namespace qmpc
