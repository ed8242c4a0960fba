#pragma once

#include "impl/runtime/net/async_party.hpp"

namespace qmpc {

// One seat of an asynchronous instance in which party i has seat i - 1. It hears just what a check
// tells it, and so can be led through every count of messages.
class LoneSeat final : private Outbox {
 public:
  LoneSeat(std::size_t seats, SeatId seat, const std::function<void(const Channel&)>& start,
           std::uint64_t seed = 1)
      : seat_(seat),
        tape_(field_, Stream(seed, "lone seat")),
        party_(PartyId(seat.value() + 1), field_, tape_, tape_, [&](AsyncParty& party) {
          start(party.settle({}, std::make_shared<const Roster>(everybody(seats)), seat));
        }) {
    party_.step(0, *this);
  }

  void tell(SeatId from, const Payload& payload, std::uint64_t channel = 1) {
    party_.receive(0, {PartyId(from.value() + 1), party_.id(), {}, from, seat_, payload, channel});
    party_.step(0, *this);
  }
  void tell(SeatRange from, const Payload& payload, std::uint64_t channel = 1) {
    for (const SeatId seat : from) tell(seat, payload, channel);
  }
  // What it sends upon that, once for all receivers.
  std::vector<Payload> replies_to(SeatRange from, const Payload& payload) {
    const std::size_t before = sent_.size();
    tell(from, payload);
    std::vector<Payload> replies;
    for (const Envelope& e : std::span(sent_).subspan(before)) {
      if (std::ranges::count(replies, e.payload) == 0) replies.push_back(e.payload);
    }
    return replies;
  }

  // How many of these seats must send the payload, each twice, until the condition holds. One more
  // than there are if it never does.
  std::size_t senders_until(SeatRange from, const Payload& payload, const auto& holds) {
    std::size_t count = 0;
    for (; !holds(); ++count) {
      if (count == from.count) return count + 1;
      tell(from[count], payload);
      tell(from[count], payload);
    }
    return count;
  }

  [[nodiscard]] AsyncParty& party() { return party_; }
  [[nodiscard]] const std::vector<Envelope>& sent() const { return sent_; }
  [[nodiscard]] bool has_sent(const Payload& payload, std::uint64_t channel = 1) const {
    return std::ranges::any_of(
        sent_, [&](const Envelope& e) { return e.payload == payload && e.channel == channel; });
  }

 private:
  void post(Envelope&& envelope, const Origin& /*origin*/) override {
    sent_.push_back(std::move(envelope));
  }

  SeatId seat_;
  Field field_;
  SeededTape tape_;
  AsyncParty party_;
  std::vector<Envelope> sent_;
};

}  // namespace qmpc
