#pragma once

#include <array>
#include <map>

#include "adversaries/tactics.hpp"

namespace qmpc {

// A rushing adversary that runs the honest code for every corrupt party, after it has seen the
// round's honest messages, and plays an attack on whatever that code sends.
class Puppeteer final : public Adversary, private Outbox {
 public:
  Puppeteer(const Field& field, PartySet corrupt, Attack attack, std::uint64_t seed,
            Network network = Network::sync);
  void attach(PartyId id, Process& puppet) { puppets_[id] = &puppet; }

  void act(Round now, std::span<const Envelope> seen, std::vector<Envelope>& out) override;
  [[nodiscard]] Round wake() const override;

  // In an asynchronous network, in place of `act`.
  void start(std::vector<Envelope>& out);
  void react(Round depth, const Envelope& message, std::vector<Envelope>& out);

  [[nodiscard]] const Deviations& deviations() const { return deviations_; }

 private:
  void post(Envelope envelope, const Origin& origin) override;
  void choose_moves(const Envelope& envelope);

  // The moves that one seat plays at one step.
  struct Choice {
    std::uint64_t step = never;
    InstanceId instance;
    SeatId sender;
    std::vector<std::pair<Tactic, Dice>> moves;
  };

  const Field* field_;
  PartySet corrupt_;
  Attack attack_;
  Dice dice_;
  std::map<PartyId, Process*> puppets_;
  Intercepts intercepts_;
  Deviations deviations_;
  Choice choice_;
  Round now_ = 0;
  std::vector<Envelope> sent_;
};

}  // namespace qmpc
