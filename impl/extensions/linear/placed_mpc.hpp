#pragma once

#include "impl/extensions/linear/placement.hpp"
#include "impl/paper/sync/mpc.hpp"

namespace qmpc {

// Quorums with the linear CMPC, in the lean seating or in one of few quorums. A quorum prepares for
// all its gates at once, and holds plain sharings of their wires. There is no gadget; a wire that
// another quorum reads is moved there.

[[nodiscard]] Timetable placed_timetable(const Plan& plan, const Placement& placement,
                                         const Blocks& tools);

// One party's program, up to the output stage.
Task<Holdings> placed_mpc(Participant& party, const Plan& plan, const Placement& placement,
                          const Timetable& rounds, const Field& field, Values input,
                          PartyResult& result);

}  // namespace qmpc
