#pragma once

#include "impl/paper/sync/mpc.hpp"

namespace qmpc {

// Protocol 1 with its steps in another order, for one party and up to the output stage. All that
// needs no input runs first, for all wires at once, so that a layer of gates then takes two rounds.
// It calls the steps that `sync_mpc` calls, and the check `schedules` holds the two together.
Task<Holdings> pipelined_mpc(Participant& party, const Plan& plan, const Timetable& rounds,
                             Values input, PartyResult& result);

}  // namespace qmpc
