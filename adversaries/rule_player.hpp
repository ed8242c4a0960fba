#pragma once

#include "adversaries/forgery.hpp"

namespace qmpc {

// The part of the adversary that maps its view and its rules to messages.
// Its choices are keyed by where they are made, so they do not depend on the order within a round.
class RulePlayer {
 public:
  RulePlayer(const Field& field, const PartySet& corrupt, std::vector<Rule> rules,
             Deviations& deviations)
      : field_(&field), corrupt_(&corrupt), rules_(std::move(rules)), deviations_(&deviations) {}
  [[nodiscard]] bool idle() const { return rules_.empty(); }

  // From an honest party to a corrupt one.
  void hear(Round now, const Envelope& message);
  // What that party's honest code is told instead. It may be empty.
  void mislead(Envelope& message);
  // Changes what the honest code would send, empties it, or adds to `extra`.
  void revise(Round now, Envelope& message, const Origin& origin, std::vector<Envelope>& extra);
  // After the honest code's step, in every live instance.
  void speak_in_round(Round now, std::vector<Envelope>& out);
  // The same asynchronously, in the instance of a message. `listening` is the seat that got it.
  void speak_upon(const Envelope& message, const AsyncSeat* listening, std::vector<Envelope>& out);

 private:
  // One rule, about to be played on one message.
  struct Application {
    Material material;
    Dice where;
    Dice what;
  };
  Scene& scene_of(const Envelope& message);
  void remember_intentions();
  [[nodiscard]] std::uint64_t step_of(const Envelope& message) const;
  std::optional<Application> application_of(const Rule& rule, const Scene& scene,
                                            const Envelope& message, const Origin& origin);
  void play(const Rule& rule, Application& applied, Envelope& message,
            std::vector<Envelope>& extra) const;
  void speak(const Rule& rule, const Scene& scene, Dice dice, const Envelope* prompt,
             const AsyncSeat* listening, std::vector<Envelope>& out);
  void count(const Rule& rule, std::size_t messages) {
    deviations_->by_tactic.at(static_cast<std::size_t>(rule.tactic)) += messages;
  }

  const Field* field_;
  const PartySet* corrupt_;
  std::vector<Rule> rules_;
  Deviations* deviations_;
  Round now_ = 0;
  std::map<InstanceId, Scene> scenes_;
  // They join their scenes after the step, so that all receivers of one message get the same lie.
  std::vector<Scene::Specimen> intentions_;
  std::vector<SeatId> honest_;  // Of the latest application.
};

}  // namespace qmpc
