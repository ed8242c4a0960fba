#pragma once

#include "impl/paper/sync/mpc.hpp"
#include "impl/runtime/simulator/gather.hpp"
#include "runs/quorum_building.hpp"

namespace qmpc {

// How the results of a run travel between ranks.
void serialize(auto& archive, Blame& b) { archive(b.culprit, b.offence); }
void serialize(auto& archive, Deviations& d) { archive(d.total, d.by_tactic); }

void serialize(auto& archive, PartyOutput& o) { archive(o.wires, o.included, o.included_count); }
void serialize(auto& archive, PartyResult& r) { archive(r.output, r.commitments); }

void serialize(auto& archive, QuorumBuilding::Election& e) {
  archive(e.honest_seats, e.winners, e.finished_short);
}

}  // namespace qmpc
