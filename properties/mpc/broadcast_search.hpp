#pragma once

#include <optional>
#include <string>

#include "impl/net/committee.hpp"

namespace qmpc {

struct Exploration {
  std::size_t states = 0;
  std::size_t runs = 0;
  double strategies = 0;  // How many sequences of choices the merged states stand for.
  std::optional<std::string> violation;
};

// Runs the real broadcast among four seats against every choice of one corrupt seat: each seat,
// each sender, and in each round, to each honest seat, any value of {0, 1, none}, an invalid
// message or silence. Runs are merged when all honest seats are in the same state. Controls pass an
// f other than 1.
[[nodiscard]] Exploration explore_broadcast(std::size_t f = 1);

// Runs the real reliable broadcast among four seats through every schedule, with a corrupt sender
// that may send each honest seat any bit in each kind of message, or nothing.
[[nodiscard]] Exploration explore_reliable_broadcast(std::size_t f = 1);

}  // namespace qmpc
