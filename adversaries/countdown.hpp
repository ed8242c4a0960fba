#pragma once

#include "impl/paper/async/toolbox.hpp"
#include "impl/paper/counting/thresh_count.hpp"

namespace qmpc {

// Stands in for the rest of the network when one input quorum runs by itself. Done comes after a
// chain of messages from the seat to itself, so the scheduler decides when.
class Countdown final : public AsyncCounter, private Handler {
 public:
  Countdown(const Channel& me, std::size_t hops) : me_(me), hops_(hops) {
    me.listen(*this);
    me.send(me.id(), encode(Notification{}));
  }
  void raise() override {}

 private:
  void handle(SeatId from, const Payload& /*payload*/) override {
    if (from != me_.id() || done.ready()) return;
    if (hops_-- == 0) {
      done.set({});
    } else {
      me_.send(from, encode(Notification{}));
    }
  }
  Channel me_;
  std::size_t hops_;
};

}  // namespace qmpc
