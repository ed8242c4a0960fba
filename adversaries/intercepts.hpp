#pragma once

#include <map>
#include <span>

#include "impl/runtime/algebra/dice.hpp"
#include "impl/runtime/net/process.hpp"

namespace qmpc {

// What honest parties have sent to corrupt ones: all of this round, and a sample of the past.
// Nothing that it answers depends on the order of arrival within a round.
class Intercepts {
 public:
  void begin_round(std::span<const Envelope> seen, Dice dice);

  // What the receiver of this message has just sent to its sender.
  [[nodiscard]] const Envelope* answer_to(const Envelope& outgoing);
  // A message of this round from another instance, of the same type if there is one near.
  [[nodiscard]] const Envelope* from_elsewhere(const Envelope& outgoing, Dice& dice);
  [[nodiscard]] const Envelope* from_the_past(Dice& dice) const;

  // For what a corrupt party does only once in a run.
  bool first_time(PartyId party) { return done_.insert(party).second; }
  // This round's messages, by instance and seats.
  using Routed = std::pair<__uint128_t, const Envelope*>;
  const std::vector<Routed>& sorted();

  // False if it was known.
  bool learn_coin(InstanceId instance, std::uint64_t channel, bool coin) {
    return coins_.emplace(std::pair(instance, channel), coin).second;
  }
  [[nodiscard]] std::optional<bool> coin(InstanceId instance, std::uint64_t channel) const {
    const auto found = coins_.find({instance, channel});
    return found == coins_.end() ? std::nullopt : std::optional(found->second);
  }

 private:
  std::span<const Envelope> seen_;
  std::vector<Routed> sorted_;
  std::vector<Envelope> past_;
  std::optional<Envelope> latest_;
  PartySet done_;
  std::map<std::pair<InstanceId, std::uint64_t>, bool> coins_;
};

}  // namespace qmpc
