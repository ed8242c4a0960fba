#pragma once

#include "impl/async/output.hpp"
#include "impl/async/toolbox.hpp"

// Asynchronous MPC (Section 4.2) for one party. A party that owns no input of the circuit commits
// to a dummy one, so that "n - t inputs" means the same for every circuit.
namespace qmpc {

void start_async_mpc(AsyncParty& party, AsyncToolbox& tools, const AsyncPlan& setup,
                     const Values& input, PartyResult& result);

// The baseline without quorums: one committee of all n agrees on n - t inputs and runs ACMPC.
void start_flat_async_mpc(AsyncParty& party, AsyncToolbox& tools, const Circuit& circuit,
                          std::size_t n, std::size_t t, const Values& input, PartyResult& result);

}  // namespace qmpc
