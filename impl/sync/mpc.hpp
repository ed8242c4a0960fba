#pragma once

#include <optional>

#include "impl/sync/input_commitment.hpp"
#include "impl/sync/output.hpp"

namespace qmpc {

// When each layer of gates starts, and last of all the output stage. Quorums that never talk to
// each other must agree on these rounds, so each layer gets the time that its slowest gadget can
// take.
using Schedule = std::vector<Round>;
[[nodiscard]] Schedule make_schedule(const Plan& plan, const Toolbox& tools);

// Synchronous MPC (Protocol 1) from step 2 on, for one party. `input` is empty if it owns none.
Task<> sync_mpc(Party& party, Toolbox& tools, const Plan& plan, const Schedule& schedule,
                Values input, PartyResult& result);

}  // namespace qmpc
