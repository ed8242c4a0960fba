#pragma once

#include "impl/paper/sync/holdings.hpp"
#include "impl/paper/sync/participant.hpp"

namespace qmpc {

// Output Reconstruction and Output Propagation for one party, with the count of S (Section 4.3).
Task<PartyOutput> output_stage(Participant& party, const Plan& plan, const Holdings& held);

}  // namespace qmpc
