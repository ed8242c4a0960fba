#pragma once

#include "adversaries/attack.hpp"
#include "impl/runtime/algebra/dice.hpp"

namespace qmpc {

// In each instance every honest seat hears one copy of the corrupt parties. In some they change
// sides now and then.
[[nodiscard]] inline bool hears_the_twins(const Ploy& twins, Dice dice, InstanceId instance,
                                          SeatId seat, Round now) {
  Dice sides = dice.at(instance.index).at(static_cast<std::size_t>(instance.stage));
  const bool played = sides.percent(twins.percent) && now >= twins.from_round;
  const Round epoch = sides.percent(30) ? now / (1 + sides.below(4)) : 0;
  return played && sides.at(epoch).at(seat.value()).percent(50);
}

}  // namespace qmpc
