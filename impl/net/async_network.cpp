#include "impl/net/async_network.hpp"

#include "impl/net/prefetch.hpp"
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
  adversary_->sight(ticket, {e.from, e.to, e.instance, e.sender, e.receiver, e.size()});
  pending_[ticket.value()].envelope = std::move(envelope);
  pending_[ticket.value()].depth = depth;
}

void AsyncNetwork::take_forged() {
  for (Envelope& envelope : forged_) {
    if (admits(envelope)) send(std::move(envelope));
  }
  forged_.clear();
}

// In a large run each delivery misses the processor's caches several times. Separate loops let the
// misses of one run of picks overlap.
void AsyncNetwork::pick_next() {
  tickets_.resize(adversary_->run_of_picks());
  for (Ticket& ticket : tickets_) {
    ticket = adversary_->pick();
    if (ticket.value() < pending_.size()) prefetch(&pending_[ticket.value()], sizeof(Pending));
  }
  picked_.clear();
  for (const Ticket ticket : tickets_) {
    ensure(ticket.value() < pending_.size() && pending_[ticket.value()].depth != never,
           "the adversary picks a pending message");
    picked_.push_back(std::move(pending_[ticket.value()]));
    pending_[ticket.value()].depth = never;
    free_.push_back(ticket);
  }
  if (picked_.size() == 1) return;
  for (std::size_t look = 0; look < Process::looks; ++look) {
    for (const Pending& message : picked_) {
      if (const Process* process = processes_[message.envelope.to.value()])
        process->foresee(message.envelope, look);
    }
  }
}

void AsyncNetwork::deliver(Pending& message) {
  const PartyId to = message.envelope.to;
  depth_ = message.depth;
  ++turn_;
  if (tap_) tap_(depth_, message.envelope);
  if (Process* process = processes_[to.value()]) {
    latency_ = std::max(latency_, depth_);
    process->receive(depth_, std::move(message.envelope));
    process->step(depth_, *this);
  } else if (is_corrupt(to) && hosts(to)) {
    adversary_->react(depth_, message.envelope, forged_);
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
  for (exchange_sent(); free_.size() < pending_.size(); exchange_sent()) {
    pick_next();
    for (Pending& message : picked_) deliver(message);
  }
  return finish(latency_);
}

}  // namespace qmpc
