#pragma once

#include <functional>

#include "adversaries/attack.hpp"

// How attacks are generated, and how they are made simpler.
namespace qmpc {

// A number from `low` to `high`. RapidCheck, a fuzzer's bytes or dice stand behind it.
using Pick = std::function<std::size_t(std::size_t low, std::size_t high)>;

// What an attack is drawn for.
struct Target {
  Network network = Network::sync;
  bool elections = false;  // The parties build quorums.
  bool branches = true;    // The adversary may branch on field elements.
};

[[nodiscard]] Ploy pick_ploy(const Target& target, const Pick& pick);
[[nodiscard]] Bytes pick_rule(const Pick& pick);

struct AttackRecipe {
  Attack ploys;
  Bytes rules;
  std::size_t named = 0;  // Past the last there is none.
  bool twins = false;
  std::size_t ambush = 0;     // Its share, if any.
  std::size_t scheduler = 0;  // Past the last there is none.

  // All but the ploys and the rules.
  void pick_mix(const Pick& pick);
  [[nodiscard]] Attack attack(const Target& target, std::uint64_t seed, bool non_bits) const;
};

// The control that every property has: one corrupt seat too many.
inline constexpr const char* one_seat_more = "one-seat-more";

// The ploys of an attack, where each rule counts as one.
[[nodiscard]] std::size_t moves_of(const Attack& attack);

// Says whether this attack still breaks the run, at its seed or at one of the next `tries` - 1.
using Breaks = std::function<bool(const Attack& attack, std::size_t tries)>;
// A change of size moves all the adversary's dice, so it is tried at so many seeds.
inline constexpr std::size_t shrinking_seeds = 12;
// Each offers simpler attacks until one breaks the run, and says whether one did.
bool with_fewer_moves(const Attack& attack, const Breaks& breaks);
bool with_plainer_moves(const Attack& attack, const Breaks& breaks);

}  // namespace qmpc
