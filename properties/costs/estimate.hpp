#pragma once

#include <map>
#include <string>

#include "properties/costs/profile.hpp"
#include "runs/scenario.hpp"

namespace qmpc {

// All that an estimate needs to know besides the circuit.
struct RunShape {
  std::size_t n = 0;
  std::size_t t = 0;
  std::size_t q = 0;
  Design design = Seating::paper;
  Network network = Network::sync;
  bool builds_quorums = false;
  bool attacked = false;
  std::optional<std::size_t> group{};
  std::size_t threads = 1;
  Sizes sizes = Sizes::certified;
  double failure = default_failure;

  static RunShape of(const Scenario& scenario, std::size_t threads);
};

// What simulating takes with the real subprotocols. docs/figures.md says how near it comes.
struct Estimate {
  double seconds = 0;
  double bytes = 0;
  // For showing progress: the shares of the time that one instance of a run in groups takes, and
  // one message of what is not in groups.
  std::map<Stage, double> share_of_instance;
  double share_of_message = 0;
};

[[nodiscard]] Estimate estimate(const Profile& profile, const RunShape& shape);
[[nodiscard]] Estimate estimate_building(const RunShape& shape);  // Of Build-Quorums by itself.

// Such as "40 s", "3 hours" or "2e+09 years"; and "300 MiB" or "1.5 TiB".
[[nodiscard]] std::string duration_text(double seconds);
[[nodiscard]] std::string memory_text(double bytes);

}  // namespace qmpc
