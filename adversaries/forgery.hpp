#pragma once

#include "adversaries/rule.hpp"
#include "adversaries/scene.hpp"
#include "adversaries/tactics.hpp"

namespace qmpc {

// All that a rule can put into one message.
struct Material {
  const Field& field;
  const Scene& scene;
  const Origin& origin;
  std::span<const SeatId> honest;  // The honest members, from the victim on. Never empty.
  SeatId sender;
  SeatId receiver;
  SeatId addressed;  // The receiver, unless all receivers are to get the same.
  Payload reply;     // What that seat said last.
};

// Changes some fields, at any depth. `where` picks them, and `what` their new values.
[[nodiscard]] Payload edited(const Material& material, const Payload& payload, const Rule& rule,
                             Dice where, Dice what);
// A well-formed message of this type, whose lengths, seats and numbers are likely to pass.
[[nodiscard]] Payload invented(const Material& material, std::uint32_t tag, Dice dice);
// A polynomial that is not 0 at 0, and is 0 at the first `degree` of these seats.
[[nodiscard]] Polynomial error_hidden_from(const Field& field, std::span<const SeatId> seats,
                                           std::size_t degree, Dice dice);

}  // namespace qmpc
