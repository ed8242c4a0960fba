#pragma once

#include "impl/paper/sync/holdings.hpp"
#include "impl/paper/sync/participant.hpp"

namespace qmpc {

// Synchronous MPC (Protocol 1) for one party. `input` is empty if it owns none. It fills in the
// result, and gives what the party's seats hold at the end.
Task<Holdings> sync_mpc(Participant& party, const Plan& plan, const Timetable& rounds, Values input,
                        PartyResult& result);

}  // namespace qmpc
