#pragma once

#include "impl/mpc/sync_mpc.hpp"

namespace qmpc {

// The baseline that the paper sets out to beat: all n parties commit their inputs to one committee
// of everybody, which runs CMPC on the whole circuit.
Task<> flat_mpc(Party& party, Toolbox& tools, const Circuit& circuit, std::size_t n, Values input,
                PartyResult& result);

// Notes one owner's commitment in a seat's result and output, and appends its shares of the input.
void record_flat_input(const Field& field, SeatId seat, PartyId owner, const Commitment& commitment,
                       PartyResult& result, PartyOutput& output, std::vector<Share>& shares);

}  // namespace qmpc
