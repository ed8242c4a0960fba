#pragma once

#include <map>

#include "impl/mpc/masked_share.hpp"
#include "impl/mpc/plan.hpp"
#include "impl/net/party.hpp"
#include "impl/toolbox.hpp"

namespace qmpc {

// What each party learns (Section 4.3).
struct PartyOutput {
  Values wires;
  bool included = false;           // Its own input is in S.
  std::size_t included_count = 0;  // |S|
  friend bool operator==(const PartyOutput&, const PartyOutput&) = default;
};

// What a party's seats know when the last gate is done.
struct Evaluated {
  std::map<WireId, MaskedShare> wires;
  std::set<QuorumId> accepted;  // Its quorums Q_i that accepted P_i's input.
};

// Output Reconstruction (Protocol 1, steps 4a and 4b), in one round.
Task<Values> reconstruct_output(Seat& me, const Committee& quorum,
                                const std::vector<MaskedShare>& wires);

// Steps 4 and 5 for one party, starting at once.
Task<PartyOutput> output_stage(Party& party, Toolbox& tools, const Plan& plan,
                               const Evaluated& evaluated);

}  // namespace qmpc
