#pragma once

#include "impl/paper/sync/participant.hpp"
#include "runs/world.hpp"

namespace qmpc {

// One party's program, or its twin's.
using StepwiseProgram = std::function<Task<>(Participant&, bool twin)>;

// Runs the synchronous MPC step by step, and the instances of each step in groups of this many. A
// group is a world of its own, of just the parties that sit in it, and starts in the step's first
// round. So memory follows the groups in progress, one for each thread or rank.
//
// The adversary is rushing within a group, and knows nothing of the others.
[[nodiscard]] RunReport run_in_groups(const Conditions& conditions, const World::Probes& probes,
                                      std::size_t group, const StepwiseProgram& program);

}  // namespace qmpc
