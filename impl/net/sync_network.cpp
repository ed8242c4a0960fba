#include "impl/net/sync_network.hpp"

#include <algorithm>

#include "spec/error.hpp"

namespace qmpc {

SyncNetwork::SyncNetwork(std::size_t n, PartySet corrupt, Adversary& adversary, Tap tap)
    : corrupt_(std::move(corrupt)),
      adversary_(&adversary),
      tap_(std::move(tap)),
      processes_(n + 1),
      is_corrupt_(n + 1),
      meter_(n),
      in_flight_(n + 1) {
  for (const PartyId id : corrupt_) is_corrupt_.at(id.value()) = true;
}

void SyncNetwork::attach(PartyId id, Process& process) {
  ensure(!corrupt_.contains(id), "corrupt parties belong to the adversary");
  processes_.at(id.value()) = &process;
}

void SyncNetwork::record(const Envelope& envelope) {
  meter_.count(envelope);
  if (tap_) tap_(now_, envelope);
}

void SyncNetwork::post(Envelope envelope, const Origin& /*origin*/) {
  record(envelope);
  const std::size_t to = envelope.to.value();
  (is_corrupt_[to] ? seen_ : in_flight_[to]).push_back(std::move(envelope));
}

void SyncNetwork::hear_adversary() {
  adversary_->act(now_, seen_, forged_);
  for (Envelope& envelope : forged_) {
    const std::size_t from = envelope.from.value();
    ensure(from < is_corrupt_.size() && is_corrupt_[from], "channels are authenticated");
    if (envelope.to.value() >= processes_.size()) continue;
    record(envelope);
    in_flight_[envelope.to.value()].push_back(std::move(envelope));
  }
  seen_.clear();
  forged_.clear();
}

Cost SyncNetwork::run() {
  while (true) {
    for (Process* process : processes_) {
      if (process != nullptr && process->wake() <= now_) process->step(now_, *this);
    }
    hear_adversary();
    Round wake = never;
    for (std::size_t id = 0; id < processes_.size(); ++id) {
      if (Process* process = processes_[id]) {
        for (Envelope& envelope : in_flight_[id]) process->receive(now_, std::move(envelope));
        wake = std::min(wake, process->wake());
      }
      in_flight_[id].clear();
      // In a large network, room for one busy round at every party would add up.
      if (processes_.size() > 1024) in_flight_[id].shrink_to_fit();
    }
    if (wake == never) return meter_.cost(corrupt_, now_);
    // Idle rounds are skipped, but for the last: what is sent in that one is heard.
    now_ = std::max(now_ + 1, std::min(wake - 1, adversary_->wake()));
  }
}

}  // namespace qmpc
