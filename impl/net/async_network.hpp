#pragma once

#include <functional>

#include "impl/net/meter.hpp"
#include "impl/net/process.hpp"

namespace qmpc {

// What the adversary sees of a message between honest parties: its ends and its size.
struct Sighting {
  PartyId from;
  PartyId to;
  InstanceId instance;
  SeatId sender;
  SeatId receiver;
  std::size_t bytes = 0;
};

using Ticket = Id<struct TicketTag>;

// All of the adversary's powers in the asynchronous model. It speaks for every corrupt party, and
// it picks every delivery, but it must pick one for as long as any is pending.
class AsyncAdversary {
 public:
  virtual ~AsyncAdversary() = default;
  virtual void sight(Ticket ticket, const Sighting& message) = 0;
  // One that it has sighted and not yet picked.
  virtual Ticket pick() = 0;

  virtual void start(std::vector<Envelope>& /*out*/) {}
  // A message has reached a corrupt party, at the end of a chain of this length.
  virtual void react(Round /*depth*/, const Envelope& /*message*/, std::vector<Envelope>& /*out*/) {
  }
};

// Private, authenticated channels with no clock (Section 1.2). A process is stepped once at the
// start and once after each delivery. The latency is the longest chain of messages in which each
// was sent upon receipt of the one before; if no message takes more than a unit of time, it bounds
// the run's.
class AsyncNetwork final : private Outbox {
 public:
  // Sees every message as it is delivered, with the length of its chain.
  using Tap = std::function<void(Round, const Envelope&)>;

  AsyncNetwork(std::size_t n, PartySet corrupt, AsyncAdversary& adversary, Tap tap = {});
  void attach(PartyId id, Process& process);
  // An outside event, which the adversary times like any message. It comes from party 0.
  void inject(PartyId to, InstanceId instance, Payload event);

  // Runs until nothing is pending.
  Cost run();
  [[nodiscard]] const Meter& meter() const { return meter_; }

 private:
  struct Pending {
    Envelope envelope;
    Round depth = 0;
  };
  void post(Envelope envelope, const Origin& origin) override;
  void enqueue(Envelope envelope, Round depth);
  void take_forged();

  PartySet corrupt_;
  AsyncAdversary* adversary_;
  Tap tap_;
  std::vector<Process*> processes_;
  std::vector<bool> is_corrupt_;
  Meter meter_;
  Round depth_ = 0;
  std::vector<Pending> pending_;
  std::vector<bool> in_use_;
  std::vector<Ticket> free_;
  std::vector<Envelope> forged_;
};

}  // namespace qmpc
