#pragma once

#include <functional>

#include "runs/scenario.hpp"

namespace qmpc {

// A set of scenarios for RapidCheck to draw from. Each has f corrupt seats in every quorum.
struct Family {
  std::string subject = "mpc";
  std::size_t min_q = 4;
  std::size_t max_q = 7;
  std::vector<Seating> seatings{Seating::lean};
  std::size_t max_gates = 6;
  std::size_t extra_corrupt_seats = 0;  // Beyond f, for showing that the attacks have teeth.
  bool hybrids = false;                 // Idealise random subprotocols.
  bool small_fields = true;             // Use the smallest prime that fits, half the time.
  Network network = Network::sync;
  Attack always{};              // Played in every scenario, before the generated ploys.
  bool branches = true;         // The adversary may branch on field elements.
  std::size_t parties = 0;      // If set, there are at least so many, and they build quorums.
  Sizes sizes = Sizes::scaled;  // Of Build-Quorums, which runs only if `parties` is set.
  Cmpc cmpc = Cmpc::bgw;
  std::vector<Schedule> schedules{Schedule::printed};  // Wherever Protocol 1 runs.
  bool private_outputs = false;  // In half the runs, some outputs are each for one party alone.
  std::size_t min_gates = 1;
  bool boolean = true;       // Half the circuits are Boolean; otherwise none is.
  bool only_always = false;  // No generated ploy gives the corrupt seats away before those act.
  std::size_t spare_parties = 6;  // At most so many more parties than seats in a quorum,
  std::size_t exact_parties = 0;  // or, if set, so many parties in all.
  std::size_t min_owners = 1;     // With none, the first gate is a constant.
  std::size_t max_width = 3;      // Of an owner's input, in wires.
  // How many of those who build quorums are corrupt, whatever the size of a quorum. With 0 it is as
  // many as Theorem 6 allows.
  std::size_t corrupt_builders = 1;
  std::string control{};  // The flaw that each scenario names.
};

inline const std::vector<Schedule> both_schedules{Schedule::printed, Schedule::pipelined};

inline Family async_family(std::string subject, std::size_t min_q, std::size_t max_q,
                           std::size_t max_gates = 6) {
  return {.subject = std::move(subject),
          .min_q = min_q,
          .max_q = max_q,
          .max_gates = max_gates,
          .network = Network::async};
}

// Each with its number of trials.
using Families = std::vector<std::pair<Family, std::size_t>>;

struct Search {
  std::size_t trials = 0;
  std::optional<Scenario> counterexample;  // Shrunk.
};

// Draws scenarios until one fails `holds`, and shrinks it unless told not to. While `lacking` says
// that the trials have not done their job, it draws up to a hundred more.
[[nodiscard]] Search search(const Family& family, std::size_t trials, std::uint64_t seed,
                            const std::function<bool(const Scenario&)>& holds, bool shrinks = true,
                            const std::function<bool()>& lacking = {});

// Scenario number k of this seed.
[[nodiscard]] Scenario scenario_at(const Family& family, std::uint64_t seed, std::size_t k);

// The scenario that any bytes stand for: a header for the sizes and ploys, and then the rules.
inline constexpr std::size_t recipe_header_bytes = 27;
[[nodiscard]] Scenario scenario_from_bytes(const Family& family,
                                           std::span<const std::uint8_t> bytes);

}  // namespace qmpc
