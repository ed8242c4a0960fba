#pragma once

#include "adversaries/attack.hpp"
#include "impl/runtime/algebra/dice.hpp"

namespace qmpc {

// The scheduler and the corrupt seats against the same victims. Those hear last, and nothing from
// the corrupt seats, with whose help the others just reach their thresholds and move on. The
// victims must then finish on what the others still send. The seed decides the details.
class Ambush {
 public:
  Ambush(const Ploy& ploy, std::size_t quorum_size, std::uint64_t seed)
      : dice_(Dice(seed).at(~std::uint64_t{0})),
        percent_(ploy.percent),
        size_(quorum_size),
        victims_(dice_.percent(40) ? 1 : 1 + dice_.below(quorum_size - 1)),
        scope_(static_cast<Scope>(dice_.below(3))),
        graded_(dice_.percent(50)),
        patience_(dice_.percent(50) ? ~std::size_t{0} : std::size_t{1} << dice_.below(10)) {}

  [[nodiscard]] bool is_victim(PartyId party, InstanceId instance, std::uint64_t channel) const {
    return rank(party, instance, channel) < victims_;
  }

  // Of a corrupt seat's message to an honest one. The ploy's share is of the types of message.
  [[nodiscard]] bool withholds(const Envelope& e) const {
    Dice type = dice_.at(e.payload.tag());
    const std::size_t slighted = graded_ ? type.at(e.channel).below(size_) : victims_;
    return patience_ == 0 ||
           (rank(e.to, e.instance, e.channel) < slighted && type.percent(percent_));
  }

  // Nothing else was left to deliver. After so many of these, the corrupt seats fall silent.
  void release_one() { patience_ -= patience_ > 0 ? 1 : 0; }

 private:
  enum class Scope : std::uint8_t { run, instance, channel };  // For which the victims stay.

  // Victims come first.
  [[nodiscard]] std::size_t rank(PartyId party, InstanceId instance, std::uint64_t channel) const {
    Dice place = dice_;
    if (scope_ != Scope::run)
      place = place.at(instance.index).at(static_cast<std::size_t>(instance.stage));
    if (scope_ == Scope::channel) place = place.at(channel);
    return (party.value() + place.below(size_)) % size_;
  }

  Dice dice_;
  std::uint32_t percent_;
  std::size_t size_;
  std::size_t victims_;  // Of each size_ parties.
  Scope scope_;
  bool graded_;  // Each step of a protocol then has its own number of victims, as chains of
                 // thresholds need.
  std::size_t patience_;
};

}  // namespace qmpc
