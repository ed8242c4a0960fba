#pragma once

#include "library/harness/verdict.hpp"

// Draws the trials of a user's property, and shrinks one that fails.
namespace qmpc::test {

// Whether the ploy leaves the corrupt parties to follow the protocol.
[[nodiscard]] inline bool is_passive(const Ploy& ploy) {
  return is_scheduling(ploy.tactic) && ploy.tactic != Tactic::ambush;
}

// With the simpler ones that the user's generator could also give.
using DrawnInputs = rc::Shrinkable<std::vector<Values>>;

struct Drawn {
  Trial trial;
  std::optional<DrawnInputs> inputs{};  // A trial from a file has neither.
  std::optional<DrawnInputs> twin_inputs{};
};

// Trial k depends on the seed and on k alone. It has n parties if n is given.
[[nodiscard]] Drawn draw(const Subject& subject, std::uint64_t seed, std::size_t k,
                         std::optional<std::size_t> n = {});

// Takes steps to fewer parties, fewer corrupt ones, fewer moves and simpler inputs.
[[nodiscard]] Trial shrunk(const Subject& subject, Drawn failure,
                           const std::function<bool(const Trial&)>& fails);

}  // namespace qmpc::test
