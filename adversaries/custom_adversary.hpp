#pragma once

#include "impl/runtime/simulator/async_network.hpp"

namespace qmpc {

// An adversary written outside the list of tactics. It has their powers and no others.
class CustomAdversary {
 public:
  virtual ~CustomAdversary() = default;
  // A message from an honest party has reached a corrupt one.
  virtual void see(Round /*now*/, const Envelope& /*message*/) {}
  // What a corrupt party sends in place of this.
  virtual std::vector<Envelope> replace(Round /*now*/, const Envelope& intended) {
    return {intended};
  }
  // What corrupt parties send besides: once a round, or at the start and after each delivery to
  // one.
  virtual std::vector<Envelope> speak(Round /*now*/) { return {}; }
  // Asynchronously: whether to deliver this only when nothing else is pending.
  virtual bool holds_back(const Sighting& /*message*/) { return false; }
};

}  // namespace qmpc
