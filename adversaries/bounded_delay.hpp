#pragma once

#include <deque>

#include "impl/runtime/simulator/async_network.hpp"

namespace qmpc {

// A scheduler holds a message back for as long as others are pending. In a protocol that never goes
// quiet that would be for ever, which the model forbids. So once a message has been pending for
// `patience` deliveries, this takes over from the adversary and delivers in the order of sending.
class BoundedDelay final : public AsyncAdversary {
 public:
  BoundedDelay(AsyncAdversary& adversary, std::size_t patience)
      : adversary_(&adversary), patience_(patience) {}

  // The network uses a ticket again, and so the adversary gets tickets of its own.
  void sight(Ticket ticket, const Sighting& message) override {
    if (!overdue_) adversary_->sight(Ticket(sent_.size()), message);
    sent_.push_back({ticket, deliveries_});
  }
  Ticket pick() override {
    while (sent_[oldest_].delivered) ++oldest_;
    overdue_ = overdue_ || deliveries_++ >= sent_[oldest_].at + patience_;
    const std::size_t chosen = overdue_ ? oldest_ : adversary_->pick().value();
    sent_[chosen].delivered = true;
    return sent_[chosen].ticket;
  }
  void start(std::vector<Envelope>& out) override { adversary_->start(out); }
  void react(Round depth, const Envelope& message, std::vector<Envelope>& out) override {
    adversary_->react(depth, message, out);
  }

 private:
  struct Sent {
    Ticket ticket;
    std::size_t at;
    bool delivered = false;
  };
  AsyncAdversary* adversary_;
  std::size_t patience_;
  std::size_t deliveries_ = 0;
  bool overdue_ = false;
  std::size_t oldest_ = 0;  // All before it have been delivered.
  std::deque<Sent> sent_;
};

}  // namespace qmpc
