#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "impl/runtime/net/envelope.hpp"

namespace qmpc {

enum class Tactic : std::uint8_t {
  // Generic: they know nothing of the protocol (generic_tactics.cpp).
  drop,
  duplicate,
  replay,
  cross_replay,
  mirror,
  alter,
  equivocate,
  garbage,
  forge,
  impersonate,
  flood,
  // Targeted: consistent lies that random tampering never finds (targeted_tactics.cpp).
  split_vote,
  near_valid,
  over_degree,
  wrong_answer,
  false_complaint,
  false_accusation,
  wrong_factor,
  wrong_product,
  wrong_border,
  wrong_opening,
  wrong_relay,
  non_bit,
  near_miss,
  // Targeted, for Build-Quorums (quorum_tactics.cpp).
  bias,
  rig_election,
  rival_string,
  flood_polls,
  // Targeted, for the asynchronous protocols (async_tactics.cpp).
  false_confirmation,
  future_rounds,
  steer,
  // Scheduling, which only an asynchronous network allows (scheduler.cpp).
  fifo,
  lifo,
  starve,
  isolate,
  starve_links,
  starve_child,
  starve_instances,
  partition,
  early_flags,
  late_flags,
  stragglers,
  ambush,  // The corrupt seats join in (ambush.hpp).
  // They follow the whole view, and not one message at a time.
  rules,        // The ploy's own rules (rule.hpp). Files name it `tape`.
  unprompted,   // Rules from the seed, which all speak.
  reactive,     // Rules from the seed, which all depend on what honest seats said.
  twins,        // Two honest copies of each party (puppeteer.cpp).
  coin_aware,   // Schedules and votes by the coin (coin_aware.cpp).
  coin_split,   // The same against any protocol (splitter.hpp).
  split_brain,  // With twins: holds back what passes between their two audiences.
};

// clang-format off
inline constexpr std::array<std::string_view, 50> tactic_names{
    "drop", "duplicate", "replay", "cross-replay", "mirror", "alter", "equivocate", "garbage",
    "forge", "impersonate", "flood", "split-vote", "near-valid", "over-degree", "wrong-answer",
    "false-complaint", "false-accusation", "wrong-factor", "wrong-product", "wrong-border",
    "wrong-opening", "wrong-relay", "non-bit", "near-miss", "bias", "rig-election", "rival-string",
    "flood-polls", "false-confirmation", "future-rounds", "steer", "fifo", "lifo", "starve",
    "isolate", "starve-links", "starve-child", "starve-instances", "partition", "early-flags",
    "late-flags", "stragglers", "ambush", "tape", "unprompted", "reactive", "twins", "coin-aware",
    "coin-split", "split-brain"};
// clang-format on

constexpr bool is_generic(Tactic tactic) { return tactic < Tactic::split_vote; }
constexpr bool follows_the_view(Tactic tactic) { return tactic >= Tactic::rules; }
constexpr bool is_async_only(Tactic tactic) {
  return tactic >= Tactic::coin_aware ||
         (tactic >= Tactic::false_confirmation && !follows_the_view(tactic));
}
constexpr bool is_scheduling(Tactic tactic) {
  return (tactic >= Tactic::fifo && !follows_the_view(tactic)) || tactic == Tactic::split_brain;
}

// From this round on, play the tactic at this share of the steps where it applies.
struct Ploy {
  Tactic tactic = Tactic::drop;
  std::uint32_t percent = 100;
  Round from_round = 0;
  Bytes choices{};  // The rules of Tactic::rules.
  friend bool operator==(const Ploy&, const Ploy&) = default;
};

// Each message of a corrupt party passes through the ploys in order.
using Attack = std::vector<Ploy>;

// The attack's first ploy with this tactic, or null.
[[nodiscard]] inline const Ploy* ploy_with(const Attack& attack, Tactic tactic) {
  const auto found = std::ranges::find(attack, tactic, &Ploy::tactic);
  return found == attack.end() ? nullptr : &*found;
}

// How many messages to honest parties the adversary changed, dropped or added. Scheduling changes
// no message, so it shows only in the counts by tactic.
struct Deviations {
  std::size_t total = 0;
  std::array<std::size_t, tactic_names.size()> by_tactic{};

  [[nodiscard]] std::size_t by(Tactic tactic) const {
    return by_tactic.at(static_cast<std::size_t>(tactic));
  }
  [[nodiscard]] bool any() const { return total > 0 || by_tactic != Deviations().by_tactic; }
  void add(const Deviations& more) {
    total += more.total;
    for (std::size_t i = 0; i < by_tactic.size(); ++i) by_tactic.at(i) += more.by_tactic.at(i);
  }
};

struct NamedAttack {
  std::string_view name;
  std::string_view summary;
  Attack ploys;
  // What an adversary needs in order to find anything to attack.
  enum class Aim : std::uint8_t { anything, asynchrony, quorum_building } aim = Aim::anything;

  [[nodiscard]] bool attacks_mpc(Network network) const {
    return aim == Aim::anything || (aim == Aim::asynchrony && network == Network::async);
  }
};

[[nodiscard]] const std::vector<NamedAttack>& named_attacks();
// Throws InputError, listing the names.
[[nodiscard]] const Attack& attack_named(std::string_view name);

}  // namespace qmpc
