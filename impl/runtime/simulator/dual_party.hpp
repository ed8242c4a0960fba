#pragma once

#include <algorithm>

#include "impl/runtime/net/async_party.hpp"
#include "impl/runtime/net/party.hpp"

namespace qmpc {

// A party of a synchronous network that also runs event-driven protocols. In each round its
// handlers go first, so that the round's coroutines see what they have learnt.
class DualParty final : public Process {
 public:
  DualParty(PartyId id, const Field& field, Tape& tape, AsyncParty::Program handlers,
            Party::Program program)
      : events_field_(field),
        events_(id, events_field_, tape, tape, std::move(handlers)),
        rounds_(id, field, tape, std::move(program)) {}

  [[nodiscard]] PartyId id() const { return rounds_.id(); }
  [[nodiscard]] const BlameLog& blames() const { return rounds_.blames(); }

  void hear_the_blamed() { rounds_.hear_the_blamed(); }
  void watch_blames(const BlameWatcher& watcher) override { rounds_.watch_blames(watcher); }

  void receive(Round sent, Envelope&& envelope) override {
    if (envelope.channel == 0) {
      rounds_.receive(sent, std::move(envelope));
      return;
    }
    arrived_.push_back(std::move(envelope));
    due_ = sent + 1;
  }

  void step(Round now, Outbox& outbox) override {
    events_.step(now, outbox);
    for (Envelope& envelope : std::exchange(arrived_, {})) {
      events_.receive(now, std::move(envelope));
      events_.step(now, outbox);
    }
    due_ = never;
    if (rounds_.wake() <= now) rounds_.step(now, outbox);
  }

  [[nodiscard]] Round wake() const override { return std::min(due_, rounds_.wake()); }

 private:
  // A field counts its multiplications. If the two shared one, those of a coroutine would be
  // charged again when it sends on a handler's channel.
  Field events_field_;
  AsyncParty events_;
  Party rounds_;
  std::vector<Envelope> arrived_;  // Of one round only.
  Round due_ = 0;
};

}  // namespace qmpc
