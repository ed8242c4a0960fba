#pragma once

#include "impl/runtime/simulator/switchboard.hpp"

namespace qmpc {

// What the adversary sees of a message between honest parties: its header and its size.
struct Sighting {
  PartyId from;
  PartyId to;
  InstanceId instance;
  SeatId sender;
  SeatId receiver;
  std::size_t bytes = 0;
  std::uint64_t channel = 0;
  // Null, unless one end is corrupt or it is a ballot. A ballot goes alike to every member, so with
  // one corrupt member it is no secret.
  const Payload* content = nullptr;
};

using Ticket = Id<struct TicketTag>;

// All of the adversary's powers in the asynchronous model. It speaks for every corrupt party, and
// it picks every delivery, but it must pick one for as long as any is pending.
class AsyncAdversary {
 public:
  virtual ~AsyncAdversary() = default;
  virtual void sight(Ticket ticket, const Sighting& message) = 0;
  // Picks a pending message: one that it has seen and not yet picked.
  virtual Ticket pick() = 0;
  // How many it will now pick in a row, without seeing what they lead to. At most all pending ones.
  [[nodiscard]] virtual std::size_t run_of_picks() const { return 1; }

  virtual void start(std::vector<Envelope>& /*out*/) {}
  // A message has reached a corrupt party, at the end of a chain of this length.
  virtual void react(Round /*depth*/, const Envelope& /*message*/, std::vector<Envelope>& /*out*/) {
  }
};

// Private, authenticated channels with no clock (Section 1.2). A process is stepped once at the
// start and once after each delivery. The latency is the longest chain of messages in which each
// was sent upon receipt of the one before; if no message takes more than a unit of time, it bounds
// the run's.
// On a cluster every rank keeps the same queue and the same scheduler, so the run is that of one
// process. Only rank 0 lets the adversary speak.
class AsyncNetwork final : public Switchboard {
 public:
  // The tap sees messages as they are delivered.
  AsyncNetwork(std::size_t n, PartySet corrupt, AsyncAdversary& adversary, Tap tap = {},
               Cluster* cluster = nullptr);

  // An outside event, which the adversary times like any message. It comes from party 0.
  void inject(PartyId to, InstanceId instance, Payload event);
  // Runs until nothing is pending.
  Cost run();

 private:
  struct Pending {
    Envelope envelope;
    Round depth = never;  // Unless the ticket is in use.
  };

  void post(Envelope&& envelope, const Origin& origin) override;
  void post_to(SeatRange seats, const Envelope& envelope, const Origin& origin) override;
  void send(Envelope&& envelope);
  void enqueue(Envelope&& envelope, Round depth);
  void take_forged();
  void exchange_sent();
  void pick_next();
  void load_ahead();
  void deliver(Ticket ticket);

  AsyncAdversary* adversary_;
  Round depth_ = 0;
  Round latency_ = 0;
  std::size_t turn_ = 0;  // Counts steps, so that ranks can put what they sent into one order.
  std::vector<Pending> pending_;
  std::vector<Ticket> free_;
  std::vector<Ticket> picked_;
  std::vector<const AsyncSeat*> seats_;  // Of those picked.
  std::vector<Envelope> forged_;
  Bytes bag_;
};

}  // namespace qmpc
