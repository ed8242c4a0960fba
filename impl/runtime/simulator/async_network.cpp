#include "impl/runtime/simulator/async_network.hpp"

#include "impl/runtime/net/async_seat.hpp"
#include "impl/runtime/net/message.hpp"
#include "spec/error.hpp"

namespace qmpc {

AsyncNetwork::AsyncNetwork(std::size_t n, PartySet corrupt, AsyncAdversary& adversary, Tap tap,
                           Cluster* cluster)
    : Switchboard(n, std::move(corrupt), std::move(tap), cluster), adversary_(&adversary) {}

void AsyncNetwork::inject(PartyId to, InstanceId instance, Payload event) {
  enqueue({trusted_party, to, instance, {}, {}, std::move(event)}, 0);
}

void AsyncNetwork::post(Envelope&& envelope, const Origin& /*origin*/) {
  meter_.extend(envelope.instance.stage, depth_ + 1);
  send(std::move(envelope));
}

[[gnu::flatten]] void AsyncNetwork::post_to(SeatRange seats, const Envelope& envelope,
                                            const Origin& origin) {
  if (cluster_ != nullptr) {
    Outbox::post_to(seats, envelope, origin);
    return;
  }
  meter_.extend(envelope.instance.stage, depth_ + 1);
  meter_.count(envelope, origin.roster.subspan(seats.first, seats.count));
  for (const SeatId seat : seats)
    enqueue(envelope.copy_for(origin.roster[seat.value()], seat), depth_ + 1);
}

void AsyncNetwork::send(Envelope&& envelope) {
  meter_.count(envelope);
  if (cluster_ != nullptr) {
    pack(bag_, turn_, depth_ + 1, envelope);
  } else {
    enqueue(std::move(envelope), depth_ + 1);
  }
}

void AsyncNetwork::exchange_sent() {
  if (cluster_ == nullptr) return;
  std::vector<Bytes> bags(cluster_->size(), std::exchange(bag_, {}));
  for (Letter& letter : exchange(bags)) enqueue(std::move(letter.envelope), letter.round);
}

void AsyncNetwork::enqueue(Envelope&& envelope, Round depth) {
  if (free_.empty()) {
    free_.emplace_back(pending_.size());
    pending_.emplace_back();
  }
  const Ticket ticket = free_.back();
  free_.pop_back();
  const Envelope& e = envelope;
  // The proof of ABA lets the scheduler read the votes.
  constexpr std::uint32_t votes = tag_named("aba.ballot");
  const bool readable = is_corrupt(e.from) || is_corrupt(e.to) || e.payload.tag() == votes;
  adversary_->sight(ticket, {e.from, e.to, e.instance, e.sender, e.receiver, e.size(), e.channel,
                             readable ? &e.payload : nullptr});
  pending_[ticket.value()].envelope = std::move(envelope);
  pending_[ticket.value()].depth = depth;
}

void AsyncNetwork::take_forged() {
  for (Envelope& envelope : forged_) {
    if (admits(envelope)) send(std::move(envelope));
  }
  forged_.clear();
}

void AsyncNetwork::pick_next() {
  picked_.resize(adversary_->run_of_picks());
  for (Ticket& ticket : picked_) {
    ticket = adversary_->pick();
    ensure(ticket.value() < pending_.size(), "the adversary picks a message");
    prefetch(&pending_[ticket.value()], sizeof(Pending));
  }
  if (picked_.size() > 1) load_ahead();
}

// In a large run each delivery misses the processor's caches several times. Each loop follows the
// pointers that the one before has loaded, so the misses of one run of picks overlap.
void AsyncNetwork::load_ahead() {
  const auto envelope = [&](std::size_t i) -> const Envelope& {
    return pending_[picked_[i].value()].envelope;
  };
  seats_.resize(picked_.size());
  for (std::size_t i = 0; i < seats_.size(); ++i) {
    const Process* process = processes_[envelope(i).to.value()];
    seats_[i] = process == nullptr ? nullptr : process->seat_for(envelope(i));
    prefetch(seats_[i], sizeof(AsyncSeat));
  }
  for (std::size_t i = 0; i < seats_.size(); ++i) {
    if (seats_[i] == nullptr) continue;
    prefetch(seats_[i]->occupants.data(), 1);
    seats_[i]->handlers.foresee(envelope(i).channel);
  }
  for (std::size_t i = 0; i < seats_.size(); ++i) {
    if (seats_[i] != nullptr) prefetch(seats_[i]->handlers.find(envelope(i).channel), 384);
  }
}

void AsyncNetwork::deliver(Ticket ticket) {
  Envelope envelope = std::move(pending_[ticket.value()].envelope);
  depth_ = std::exchange(pending_[ticket.value()].depth, never);
  ensure(depth_ != never, "the adversary picks a pending message");
  free_.push_back(ticket);
  ++turn_;
  if (tap_) tap_(depth_, envelope);
  const PartyId to = envelope.to;
  if (Process* process = processes_[to.value()]) {
    latency_ = std::max(latency_, depth_);
    process->receive(depth_, std::move(envelope));
    process->step(depth_, *this);
  } else if (is_corrupt(to) && hosts(to)) {
    adversary_->react(depth_, envelope, forged_);
    take_forged();
  }
}

Cost AsyncNetwork::run() {
  for (Process* process : processes_) {
    if (process != nullptr) process->step(0, *this);
    ++turn_;
  }
  if (hosts(trusted_party)) adversary_->start(forged_);
  take_forged();
  for (exchange_sent(); free_.size() < pending_.size() && !stopped(); exchange_sent()) {
    pick_next();
    for (const Ticket ticket : picked_) deliver(ticket);
  }
  return finish(latency_);
}

}  // namespace qmpc
