#pragma once

#include <map>

#include "impl/common/commitment.hpp"
#include "impl/net/party.hpp"
#include "impl/seating/plan.hpp"
#include "impl/sync/toolbox.hpp"
#include "impl/sync/venue.hpp"

namespace qmpc {

// What a party's seats know when the last gate is done.
struct Evaluated {
  std::map<WireId, MaskedShare> wires;
  std::set<QuorumId> accepted;  // Its quorums Q_i that accepted P_i's input.

  // With no wires yet.
  [[nodiscard]] static Evaluated after(const PartyResult& inputs);
};

// Output Reconstruction (Protocol 1, steps 4a and 4b), in one round.
Task<Values> reconstruct_output(Seat& me, const Committee& quorum,
                                const std::vector<MaskedShare>& wires);

// Steps 4 and 5 for one party, starting at once.
Task<PartyOutput> output_stage(Venue& venue, PartyId me, const Plan& plan,
                               const Evaluated& evaluated);
Task<PartyOutput> output_stage(Party& party, Toolbox& tools, const Plan& plan,
                               const Evaluated& evaluated);

}  // namespace qmpc
