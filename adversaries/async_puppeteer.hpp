#pragma once

#include "adversaries/puppeteer.hpp"
#include "adversaries/scheduler.hpp"

namespace qmpc {

// The scheduler and the corrupt parties as one adversary, playing one attack.
class AsyncPuppeteer final : public Scheduler {
 public:
  AsyncPuppeteer(const Field& field, std::size_t parties, const PartySet& corrupt,
                 const Attack& attack, std::size_t quorum_size, std::uint64_t seed,
                 CustomAdversary* custom = nullptr)
      : Scheduler(attack, corrupt, std::max<std::size_t>(corrupt.size(), 1), quorum_size, seed,
                  custom),
        puppets_(field, corrupt, attack, seed, Network::async, custom) {
    steer_with(puppets_.steering());
    puppets_.join(ambush());
    if (ploy_with(attack, Tactic::coin_split) == nullptr) return;
    steer_with(&splitter_.emplace(field, corrupt, parties, seed));
    puppets_.join(&*splitter_);
  }

  void attach(PartyId id, Process& puppet) { puppets_.attach(id, puppet); }
  void watch_revisions(RevisionWatcher watcher) { puppets_.watch_revisions(std::move(watcher)); }
  void start(std::vector<Envelope>& out) override { puppets_.start(out); }
  void react(Round depth, const Envelope& message, std::vector<Envelope>& out) override {
    puppets_.react(depth, message, out);
  }

  [[nodiscard]] Deviations deviations() const {
    Deviations all = puppets_.deviations();
    all.add(reorderings());
    return all;
  }

 private:
  Puppeteer puppets_;
  std::optional<Splitter> splitter_;
};

}  // namespace qmpc
