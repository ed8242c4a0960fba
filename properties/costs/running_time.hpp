#pragma once

#include "properties/costs/census.hpp"
#include "runs/scenario.hpp"

namespace qmpc {

// Roughly how long the simulator takes on one core, with the real subprotocols. It serves only to
// warn, and to leave points of a sweep unmeasured.
[[nodiscard]] double estimated_seconds(const Census& census, std::size_t n, std::size_t q,
                                       Seating seating, Network network, bool builds_quorums);

// Such as "40 s", "3 hours" or "2e+09 years".
[[nodiscard]] std::string duration_text(double seconds);

// None unless the run may take an hour or more.
[[nodiscard]] std::optional<std::string> long_run_warning(const Scenario& scenario);

}  // namespace qmpc
