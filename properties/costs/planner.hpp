#pragma once

#include "properties/costs/sweep.hpp"

namespace qmpc {

// Each party's link to the others.
struct Link {
  double rtt_milliseconds = 100;
  double megabits = 100;

  // A round takes half a round trip, and the busiest party's bytes pass its link one after another.
  [[nodiscard]] double seconds(double rounds, double bytes) const {
    return rounds * rtt_milliseconds / 2000 + 8 * bytes / (megabits * 1e6);
  }
};

// What a designer asks.
struct Brief {
  Population population;
  Network network = Network::sync;
  double failure = default_failure;
  std::optional<std::size_t> quorum_size{};  // In place of the planned ones.
  std::size_t quorums = 0;                   // Of the disjoint seating; 0 to try several.
  Link link{};
  std::uint64_t seed = 1;
  std::function<Profile(const Design&)> profile{};
  std::function<Circuit()> circuit{};  // Called only for one that is small enough to lay out.
};

// One design, sized for the brief. Its cost includes Build-Quorums in a synchronous network.
struct Candidate {
  Design design;
  StageCost cost;
  double failure_bound = 0;  // Of its quorums and of Build-Quorums together.
  double seconds = 0;
};

// Those that can be sized, the fastest first.
[[nodiscard]] std::vector<Candidate> ranked_designs(const Brief& brief);

}  // namespace qmpc
