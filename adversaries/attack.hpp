#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "impl/net/envelope.hpp"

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
};

inline constexpr std::array<std::string_view, 23> tactic_names{"drop",
                                                               "duplicate",
                                                               "replay",
                                                               "cross-replay",
                                                               "mirror",
                                                               "alter",
                                                               "equivocate",
                                                               "garbage",
                                                               "forge",
                                                               "impersonate",
                                                               "flood",
                                                               "split-vote",
                                                               "near-valid",
                                                               "over-degree",
                                                               "wrong-answer",
                                                               "false-complaint",
                                                               "false-accusation",
                                                               "wrong-factor",
                                                               "wrong-product",
                                                               "wrong-border",
                                                               "wrong-opening",
                                                               "wrong-relay",
                                                               "non-bit"};

constexpr bool is_generic(Tactic tactic) { return tactic < Tactic::split_vote; }

// From this round on, play the tactic at this share of the steps where it applies.
struct Move {
  Tactic tactic = Tactic::drop;
  std::uint32_t percent = 100;
  Round from_round = 0;
  friend bool operator==(const Move&, const Move&) = default;
};

// Each message of a corrupt party passes through the moves in order.
using Attack = std::vector<Move>;

struct NamedAttack {
  std::string_view name;
  std::string_view summary;
  Attack moves;
};

[[nodiscard]] const std::vector<NamedAttack>& named_attacks();
// Throws InputError, listing the names.
[[nodiscard]] const Attack& attack_named(std::string_view name);

}  // namespace qmpc
