#pragma once

#include "impl/runtime/net/seat.hpp"

namespace qmpc {

// A member's grade for each dealer.
struct Confidence {
  static constexpr const char* name = "coin.confidence";
  BOOST_HANA_DEFINE_STRUCT(Confidence, (std::vector<std::uint32_t>, grades));
};

// Each bit is the one that all honest members get with probability over 1/4, and none can tell
// whether that has happened.
Task<bool> oblivious_coin(Seat& me, const Committee& committee);

// The paper's BA (Section 3): f < q/3 in a constant expected number of rounds. Members finish in
// different rounds, so gadgets, which keep one schedule, use the phase king.
Task<bool> feldman_micali(Seat& me, const Committee& committee, bool bit);

}  // namespace qmpc
