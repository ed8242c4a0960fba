#pragma once

#include <array>
#include <map>

#include "adversaries/meddler.hpp"
#include "adversaries/tactics.hpp"
#include "impl/simulator/sync_network.hpp"

namespace qmpc {

// A rushing adversary that runs the honest code for every corrupt party, after it has seen the
// round's honest messages, and plays an attack on whatever that code sends.
class Puppeteer final : public Adversary, private Outbox {
 public:
  Puppeteer(const Field& field, PartySet corrupt, Attack attack, std::uint64_t seed,
            Network network = Network::sync, Meddler* meddler = nullptr);
  void attach(PartyId id, Process& puppet);

  void act(Round now, std::span<const Envelope> seen, std::vector<Envelope>& out) override;
  [[nodiscard]] Round wake() const override;

  // In an asynchronous network, in place of `act`.
  void start(std::vector<Envelope>& out);
  void react(Round depth, const Envelope& message, std::vector<Envelope>& out);

  [[nodiscard]] const Deviations& deviations() const { return deviations_; }

 private:
  void post(Envelope&& envelope, const Origin& origin) override;
  Payload pooled(Payload payload) override { return pool_.pooled(std::move(payload)); }
  void choose_moves(const Envelope& envelope);
  void play_moves(Envelope& envelope, const Origin& origin);
  void meddle(const Envelope& intended);
  [[nodiscard]] Process* puppet_of(PartyId id) const {
    return id.value() < by_id_.size() ? by_id_[id.value()] : nullptr;
  }

  // The moves that one seat plays at one step.
  struct Choice {
    std::uint64_t step = never;
    InstanceId instance;
    SeatId sender;
    struct Chosen {
      Tactic tactic;
      Dice shared;
      Dice own;
    };
    std::vector<Chosen> moves;
  };

  const Field* field_;
  PartySet corrupt_;
  Attack attack_;
  Dice dice_;
  Meddler* meddler_;
  std::vector<Process*> puppets_;  // In the order of attaching.
  std::vector<Process*> by_id_;
  std::vector<std::vector<Envelope>> inboxes_;
  Intercepts intercepts_;
  Deviations deviations_;
  Choice choice_;
  Round now_ = 0;
  std::vector<Envelope> sent_;
  PayloadPool pool_;
};

}  // namespace qmpc
