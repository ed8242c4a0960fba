#pragma once

#include "impl/paper/async/output.hpp"

namespace qmpc {

// Asynchronous MPC (Section 4.2) for one party. It notes the commitments in the result.
AsyncHoldings& start_async_mpc(AsyncParty& party, AsyncToolbox& tools, const AsyncPlan& setup,
                               const Values& input, PartyResult& result);

// A party that owns no input of the circuit commits to a dummy of one wire, so that "n - t inputs"
// means the same for every circuit.
inline std::size_t width_of(const Circuit& circuit, std::size_t owner) {
  return owner <= circuit.input_widths.size() ? circuit.input_widths[owner - 1] : 1;
}
inline Values or_dummy(const Values& input) { return input.empty() ? Values(1) : input; }

}  // namespace qmpc
