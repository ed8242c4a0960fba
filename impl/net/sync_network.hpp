#pragma once

#include <functional>

#include "impl/net/meter.hpp"
#include "impl/net/process.hpp"

namespace qmpc {

// Private, authenticated channels in lockstep rounds (Section 1.2).
class SyncNetwork final : private Outbox {
 public:
  // Sees every message, whoever sent it.
  using Tap = std::function<void(Round, const Envelope&)>;

  // Parties are 1 to n. Each honest one, and the trusted party if there is one, must be attached.
  SyncNetwork(std::size_t n, PartySet corrupt, Adversary& adversary, Tap tap = {});
  void attach(PartyId id, Process& process);

  // Runs until no attached process wants another step. The adversary cannot prolong that.
  Cost run();
  [[nodiscard]] const Meter& meter() const { return meter_; }

 private:
  void post(Envelope envelope, const Origin& origin) override;
  void record(const Envelope& envelope);
  void hear_adversary();

  PartySet corrupt_;
  Adversary* adversary_;
  Tap tap_;
  std::vector<Process*> processes_;
  std::vector<bool> is_corrupt_;
  Meter meter_;
  Round now_ = 0;
  std::vector<std::vector<Envelope>> in_flight_;  // By recipient.
  std::vector<Envelope> seen_;
  std::vector<Envelope> forged_;
};

}  // namespace qmpc
