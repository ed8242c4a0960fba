#pragma once

#include <functional>
#include <limits>
#include <span>

#include "impl/runtime/net/blame.hpp"
#include "impl/runtime/net/committee.hpp"
#include "impl/runtime/net/envelope.hpp"

namespace qmpc {

// What a sharing is for.
enum class Purpose : std::uint8_t { other, input_mask, gate_mask, cmpc_input, product, coin };

// Public facts about the step that sends a message. They are not sent: everyone can work them out
// from the schedule, and this spares an adversary the work.
struct Origin {
  std::span<const PartyId> roster;
  Committee committee{};
  Purpose purpose = Purpose::other;
  std::uint32_t topic = 0;            // In a broadcast: the tag of the messages that it carries.
  std::span<const Dealer> dealers{};  // In cross-checks and complaints: whose sharings.
  std::uint64_t agreement = 0;        // In ABA: its own channel.
};

struct AsyncSeat;

class Outbox {
 public:
  virtual ~Outbox() = default;
  virtual void post(Envelope&& envelope, const Origin& origin) = 0;
  // The message goes to each of these seats of the origin's roster, whatever receiver it names.
  virtual void post_to(SeatRange seats, const Envelope& envelope, const Origin& origin) {
    for (const SeatId seat : seats)
      post(envelope.copy_for(origin.roster[seat.value()], seat), origin);
  }
  // The same message, perhaps in the memory of an equal one. See PayloadPool.
  [[nodiscard]] virtual Payload pooled(Payload payload) { return payload; }
  // The party has done this many more field multiplications.
  virtual void charge(PartyId /*party*/, Stage /*stage*/, std::uint64_t /*multiplications*/) {}
  // And this many steps of work that is no arithmetic.
  virtual void spend(PartyId /*party*/, Stage /*stage*/, std::uint64_t /*steps*/) {}
  // The party has learnt the coin on this channel. Only an adversary, as its host, makes use of
  // that.
  virtual void saw_coin(InstanceId /*instance*/, std::uint64_t /*channel*/, bool /*coin*/) {}
};

inline constexpr Round never = std::numeric_limits<Round>::max();

// Hears of each blame as it is made. The envelope is empty, and from the seat that blames to the
// culprit. An asynchronous party has no clock, and gives round 0.
using BlameWatcher = std::function<void(Round, const Envelope&, Offence)>;

// A party as a network sees it: no I/O, clock or thread of its own, so it runs the same wherever it
// is hosted. A synchronous network steps it once a round; an asynchronous one can step it after
// each delivery.
class Process {
 public:
  virtual ~Process() = default;
  virtual void receive(Round sent, Envelope&& envelope) = 0;
  virtual void receive_all(Round sent, std::span<Envelope> envelopes) {
    for (Envelope& envelope : envelopes) receive(sent, std::move(envelope));
  }
  // The seat that a message is for, if there is one yet. The network only loads it into the caches.
  [[nodiscard]] virtual const AsyncSeat* seat_for(const Envelope& /*envelope*/) const {
    return nullptr;
  }
  virtual void step(Round now, Outbox& outbox) = 0;
  // The watcher must outlive the run.
  virtual void watch_blames(const BlameWatcher& /*watcher*/) {}
  // The next round in which the party wants to run.
  [[nodiscard]] virtual Round wake() const = 0;
};

// Charges a party for the field multiplications since `start`, or since the last charge.
class Work {
 public:
  Work(PartyId party, const Field& field) : party_(party), field_(&field) {}
  void start() { counted_ = field_->multiplications(); }
  void charge(Outbox* outbox, Stage stage) {
    const std::uint64_t before = std::exchange(counted_, field_->multiplications());
    if (counted_ != before) outbox->charge(party_, stage, counted_ - before);
  }

 private:
  PartyId party_;
  const Field* field_;
  std::uint64_t counted_ = 0;
};

}  // namespace qmpc
