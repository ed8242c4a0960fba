#pragma once

#include "impl/paper/sync/holdings.hpp"
#include "impl/paper/sync/participant.hpp"

namespace qmpc {

// The output stage where there are fewer quorums than parties. Each quorum opens its outputs. They
// and |S| are added up along the tree of quorums and passed down again, and each quorum tells its
// clients.
Task<PartyOutput> output_to_clients(Participant& party, const Plan& plan, const Holdings& held,
                                    const PartyResult& result);

}  // namespace qmpc
