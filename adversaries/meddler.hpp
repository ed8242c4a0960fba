#pragma once

#include "impl/simulator/async_network.hpp"

namespace qmpc {

// An adversary written outside the list of tactics. It has their powers and no others.
class Meddler {
 public:
  virtual ~Meddler() = default;
  // A message from an honest party has reached a corrupt one.
  virtual void see(Round now, const Envelope& message) = 0;
  // What a corrupt party sends in place of this.
  virtual std::vector<Envelope> replace(Round now, const Envelope& intended) = 0;
  // What corrupt parties send besides: once a round, or at the start and after each delivery to
  // one.
  virtual std::vector<Envelope> speak(Round now) = 0;
  // Asynchronously: whether to deliver this only when nothing else is pending.
  virtual bool holds_back(const Sighting& message) = 0;
};

}  // namespace qmpc
