#include "impl/net/async_network.hpp"

#include <algorithm>

#include "spec/error.hpp"

namespace qmpc {

AsyncNetwork::AsyncNetwork(std::size_t n, PartySet corrupt, AsyncAdversary& adversary, Tap tap)
    : corrupt_(std::move(corrupt)),
      adversary_(&adversary),
      tap_(std::move(tap)),
      processes_(n + 1),
      is_corrupt_(n + 1),
      meter_(n) {
  for (const PartyId id : corrupt_) is_corrupt_.at(id.value()) = true;
}

void AsyncNetwork::attach(PartyId id, Process& process) {
  ensure(!corrupt_.contains(id), "corrupt parties belong to the adversary");
  processes_.at(id.value()) = &process;
}

void AsyncNetwork::inject(PartyId to, InstanceId instance, Payload event) {
  enqueue({trusted_party, to, instance, {}, {}, std::move(event)}, 0);
}

void AsyncNetwork::post(Envelope envelope, const Origin& /*origin*/) {
  enqueue(std::move(envelope), depth_ + 1);
}

void AsyncNetwork::enqueue(Envelope envelope, Round depth) {
  meter_.count(envelope);
  if (free_.empty()) {
    free_.emplace_back(pending_.size());
    pending_.emplace_back();
    in_use_.push_back(false);
  }
  const Ticket ticket = free_.back();
  free_.pop_back();
  const Envelope& e = envelope;
  adversary_->sight(ticket, {e.from, e.to, e.instance, e.sender, e.receiver, e.size()});
  pending_[ticket.value()] = {std::move(envelope), depth};
  in_use_[ticket.value()] = true;
}

void AsyncNetwork::take_forged() {
  for (Envelope& envelope : forged_) {
    const std::size_t from = envelope.from.value();
    ensure(from < is_corrupt_.size() && is_corrupt_[from], "channels are authenticated");
    if (envelope.to.value() < processes_.size()) enqueue(std::move(envelope), depth_ + 1);
  }
  forged_.clear();
}

Cost AsyncNetwork::run() {
  for (Process* process : processes_) {
    if (process != nullptr) process->step(0, *this);
  }
  adversary_->start(forged_);
  take_forged();
  Round latency = 0;
  while (free_.size() < pending_.size()) {
    const Ticket ticket = adversary_->pick();
    ensure(ticket.value() < in_use_.size() && in_use_[ticket.value()],
           "the adversary picks a pending message");
    Envelope envelope = std::move(pending_[ticket.value()].envelope);
    depth_ = pending_[ticket.value()].depth;
    in_use_[ticket.value()] = false;
    free_.push_back(ticket);
    if (tap_) tap_(depth_, envelope);
    if (is_corrupt_[envelope.to.value()]) {
      adversary_->react(depth_, envelope, forged_);
      take_forged();
    } else if (Process* process = processes_[envelope.to.value()]) {
      latency = std::max(latency, depth_);
      process->receive(depth_, std::move(envelope));
      process->step(depth_, *this);
    }
  }
  return meter_.cost(corrupt_, latency);
}

}  // namespace qmpc
