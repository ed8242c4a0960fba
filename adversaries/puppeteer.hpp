#pragma once

#include <array>
#include <map>

#include "adversaries/ambush.hpp"
#include "adversaries/coin_aware.hpp"
#include "adversaries/custom_adversary.hpp"
#include "adversaries/rule_player.hpp"
#include "adversaries/splitter.hpp"
#include "impl/runtime/simulator/sync_network.hpp"

namespace qmpc {

// Hears what a corrupt party's honest code wanted to send, and what goes out in its place, which is
// empty if nothing does.
using RevisionWatcher = std::function<void(Round, const Envelope& intended, const Payload& sent)>;

// The one adversary. It is rushing, and runs the honest code for every corrupt party as a source of
// plausible messages. The ploys of an attack then change those, and its rules speak besides.
class Puppeteer final : public Adversary, private Outbox {
 public:
  Puppeteer(const Field& field, PartySet corrupt, Attack attack, std::uint64_t seed,
            Network network = Network::sync, CustomAdversary* custom = nullptr);
  // A second process for the same party is its twin.
  void attach(PartyId id, Process& puppet);

  void watch_revisions(RevisionWatcher watcher) { watcher_ = std::move(watcher); }

  void act(Round now, std::span<const Envelope> seen, std::vector<Envelope>& out) override;
  [[nodiscard]] Round wake() const override;

  // In an asynchronous network, in place of `act`.
  void start(std::vector<Envelope>& out);
  void react(Round depth, const Envelope& message, std::vector<Envelope>& out);

  [[nodiscard]] const Deviations& deviations() const { return deviations_; }
  void join(const Ambush* ambush) { ambush_ = ambush; }
  void join(Splitter* splitter) { splitter_ = splitter; }
  // Null unless the attack is coin-aware.
  [[nodiscard]] CoinAware* steering() { return steering_ ? &*steering_ : nullptr; }

 private:
  void post(Envelope&& envelope, const Origin& origin) override;
  Payload pooled(Payload payload) override { return pool_.pooled(std::move(payload)); }
  void saw_coin(InstanceId instance, std::uint64_t channel, bool coin) override {
    if (intercepts_.learn_coin(instance, channel, coin) && splitter_ != nullptr)
      splitter_->open(coin);
  }
  [[nodiscard]] bool is_corrupt(PartyId id) const {
    return id.value() < inboxes_.size() && casts_[0].by_id[id.value()] != nullptr;
  }
  void watch(const Envelope& message);
  [[nodiscard]] Envelope as_told(const Envelope& message);
  void deliver_within_cast(std::size_t from);
  void revise(Envelope& envelope, const Origin& origin);
  void choose_ploys(const Envelope& envelope);
  void play_ploys(Envelope& envelope, const Origin& origin);
  void consult_custom(const Envelope& intended);
  void let_custom_speak();

  // The ploys that one seat plays at one step.
  struct Choice {
    std::uint64_t step = never;
    InstanceId instance;
    SeatId sender;
    struct Chosen {
      Tactic tactic;
      Dice shared;
      Dice own;
    };
    std::vector<Chosen> ploys;
  };

  const Field* field_;
  Field building_field_;  // Build-Quorums always has the default one.
  PartySet corrupt_;
  Attack attack_;
  Dice dice_;
  CustomAdversary* custom_;
  RevisionWatcher watcher_;
  // The corrupt parties' honest code, and its twins. Each cast hears only itself among them.
  struct Cast {
    std::vector<Process*> puppets;  // In the order of attaching.
    std::vector<Process*> by_id;
  };
  std::array<Cast, 2> casts_;
  std::size_t playing_ = 0;
  std::optional<Ploy> twins_;
  std::vector<std::vector<Envelope>> inboxes_;
  Intercepts intercepts_;
  Deviations deviations_;
  RulePlayer rule_player_;
  std::optional<CoinAware> steering_;
  const Ambush* ambush_ = nullptr;
  Splitter* splitter_ = nullptr;
  Choice choice_;
  Round now_ = 0;
  std::vector<Envelope> sent_;
  PayloadPool pool_;
};

}  // namespace qmpc
