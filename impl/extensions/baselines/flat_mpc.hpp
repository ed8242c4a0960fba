#pragma once

#include "impl/paper/async/mpc.hpp"
#include "impl/paper/sync/mpc.hpp"

namespace qmpc {

// The baseline that the paper sets out to beat: all n parties commit their inputs to one committee
// of everybody, which runs CMPC on the whole circuit.
Task<> flat_mpc(Party& party, Toolbox& tools, const Circuit& circuit, std::size_t n, Values input,
                PartyResult& result);

// Asynchronously they agree on n - t inputs, and run ACMPC.
Future<PartyOutput>& start_flat_mpc(AsyncParty& party, AsyncToolbox& tools, const Circuit& circuit,
                                    std::size_t n, std::size_t t, const Values& input,
                                    PartyResult& result);

}  // namespace qmpc
