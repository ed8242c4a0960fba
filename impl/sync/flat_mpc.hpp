#pragma once

#include "impl/sync/mpc.hpp"

namespace qmpc {

// The baseline that the paper sets out to beat: all n parties commit their inputs to one committee
// of everybody, which runs CMPC on the whole circuit.
Task<> flat_mpc(Party& party, Toolbox& tools, const Circuit& circuit, std::size_t n, Values input,
                PartyResult& result);

}  // namespace qmpc
