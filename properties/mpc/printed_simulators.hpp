#pragma once

#include "properties/engine/worlds.hpp"

// The paper's simulators, which run the honest parties on dummy inputs and open what comes out.
// They get every benefit of the doubt: their dummies agree with the shares that the adversary
// holds.
namespace qmpc {

[[nodiscard]] Worlds with_printed_circuit_eval_simulator(const Scenario& scenario);  // Protocol 10
[[nodiscard]] Worlds with_printed_output_simulator(const Scenario& scenario);        // Protocol 12

}  // namespace qmpc
