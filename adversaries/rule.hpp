#pragma once

#include "adversaries/attack.hpp"
#include "impl/runtime/algebra/dice.hpp"

namespace qmpc {

// Twelve bytes of choices. Any bytes are a rule, and zeros are the plainest one, so that
// RapidCheck can shrink rules and libFuzzer can mutate them. docs/adversaries.md has the table.
// A rule holds for the whole run and for all corrupt seats, so a lie can be kept up and shared.
struct Rule {
  enum class Act : std::uint8_t {
    edit,  // Changes fields of what the honest code would send.
    drop,
    repeat,   // Sends it again: many times, changed, or under another header.
    borrow,   // Sends something that it has seen, in its place.
    invent,   // Sends a new message of the same type.
    reshare,  // Deals a consistent sharing of something else.
    speak,    // Sends anything, whether or not the honest code would.
    mislead,  // Changes what its own honest code hears, which then lies in good faith.
    delay,    // Asynchronously: moves such messages, from anybody, up or down the queue.
  };
  enum class Whom : std::uint8_t { everybody, victim, half, all_but_the_victim };
  enum class Spread : std::uint8_t { one, all, namesakes, the_rest, half };
  // What the receiver last said on the channel picks whether the rule applies, and the lie.
  enum class Depends : std::uint8_t { on_nothing, on_votes, on_values };
  static constexpr std::size_t bytes = 12;
  // Larger values of each byte mean the same as smaller ones.
  static constexpr std::array<std::size_t, bytes> ranges{16, 6,   6, 6,   16,  60,
                                                         8,  144, 6, 256, 256, 2};

  Rule(std::span<const std::uint8_t, bytes> choices, const Ploy& ploy, std::uint64_t seed);

  Act act;
  std::size_t one_kind_in;  // It applies to one in so many types of message.
  Whom whom;
  std::uint32_t percent;  // Of the steps.
  bool alone;             // Each seat picks its own lie,
  bool by_receiver;       // and another for each receiver, or for each half of them,
  bool by_half;
  bool by_step;      // and another at each step.
  std::size_t part;  // Picks among the kinds of field that the message has.
  Spread spread;
  std::size_t source;  // Picks among the changes that the act, or the kind of field, allows.
  Depends depends;
  Dice dice;
  Dice victims;  // There are only two choices, so that rules often have the same victim.
  Tactic tactic;
  Round from_round;
};

inline constexpr std::array<std::string_view, 9> act_names{
    "edit", "drop", "repeat", "borrow", "invent", "reshare", "speak", "mislead", "delay"};

[[nodiscard]] std::vector<Rule> rules_of(const Attack& attack, std::uint64_t seed);
// Whether its messages can depend on field elements in a way that is no polynomial.
[[nodiscard]] bool branches_on_values(const Attack& attack);
// Makes these rules depend on votes at most.
void keep_from_branching(Bytes& choices);

}  // namespace qmpc
