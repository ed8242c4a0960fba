#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "impl/extensions/linear/evaluator.hpp"
#include "impl/paper/gadget.hpp"
#include "impl/paper/quorums/sizing.hpp"
#include "impl/runtime/net/committee.hpp"

namespace qmpc {

// Who runs the classic MPC.
enum class Seating : std::uint8_t {
  paper,             // The seats of Q_u, Q_v and Q_w together, as Protocol 2 says.
  lean,              // Q_u alone; Q_v and Q_w only provide inputs.
  flat,              // All n parties, on the whole circuit, with no quorums.
  committee,         // The first parties, on the whole circuit, for all.
  random_committee,  // One quorum, on the whole circuit, for all.
  disjoint,          // Up to n/q quorums that share no party, each on its part of the circuit.
};
inline constexpr std::array<std::string_view, 6> seating_names{
    "paper", "lean", "flat", "committee", "random-committee", "disjoint"};

constexpr bool in_few_quorums(Seating seating) { return seating >= Seating::random_committee; }
constexpr bool in_quorums(Seating seating) {
  return seating <= Seating::lean || in_few_quorums(seating);
}
constexpr bool needs_linear_cmpc(Seating seating) { return seating >= Seating::committee; }

constexpr Computers computers_of(Seating seating) {
  return seating == Seating::lean ? Computers::own_quorum : Computers::all_quorums;
}

// Which classic MPC they run.
enum class Cmpc : std::uint8_t { bgw, linear };
inline constexpr std::array<std::string_view, 2> cmpc_names{"bgw", "linear"};

inline const GateEvaluator& evaluator_of(Cmpc cmpc) {
  return cmpc == Cmpc::linear ? linear_evaluator : bgw_evaluator;
}

// In which order the steps of Protocol 1 run: as the paper has them, or with the masks made ahead.
enum class Schedule : std::uint8_t { pipelined, printed };
inline constexpr std::array<std::string_view, 2> schedule_names{"pipelined", "printed"};

// How an MPC computes.
struct Design {
  // NOLINTNEXTLINE(google-explicit-constructor): a seating by itself means BGW, pipelined.
  Design(Seating who, Cmpc how = Cmpc::bgw, Committee chosen = {},
         Schedule order = Schedule::pipelined, std::size_t count = 0)
      : seating(who), cmpc(how), committee(chosen), schedule(order), quorums(count) {}

  // The committee of so many seats that withstands t corrupt parties, or as many as it can.
  static Committee committee_of(std::size_t seats, std::size_t t) {
    return {seats, std::min(std::max<std::size_t>(t, 1), threshold::tolerated(seats))};
  }
  static std::size_t least_committee(std::size_t n, std::size_t t) {
    return std::min(3 * std::max<std::size_t>(t, 1) + 1, n);
  }

  [[nodiscard]] bool places_gates() const {
    return in_few_quorums(seating) || (seating == Seating::lean && cmpc == Cmpc::linear);
  }
  [[nodiscard]] bool has_gadgets() const { return in_quorums(seating) && !places_gates(); }
  // A quorum, or the one committee.
  [[nodiscard]] Committee quorum(std::size_t n, std::size_t q) const {
    if (seating == Seating::committee) return committee;
    return Committee::of_quorum(seating == Seating::flat ? n : q);
  }

  [[nodiscard]] std::size_t quorum_count(std::size_t n) const {
    if (seating == Seating::disjoint) return quorums > 0 ? quorums : n / committee.size;
    return seating <= Seating::lean ? n : 1;
  }

  // The seats that keep the chance of a bad quorum within `failure`, if any do.
  [[nodiscard]] std::optional<std::size_t> size_for(Population population, double failure) const;
  // That chance at the size of `committee`, for every set of t parties and a uniform string.
  [[nodiscard]] double failure_bound(Population population) const;

  Seating seating;
  Cmpc cmpc;
  Committee committee;  // The paper and lean seatings run without it.
  Schedule schedule;    // Only of a synchronous design that has gadgets.
  std::size_t quorums;  // Only of the disjoint seating; 0 for as many as fit.
};

}  // namespace qmpc
