#pragma once

#include "impl/paper/quorums/srs_agreement.hpp"
#include "impl/paper/quorums/srs_to_quorum.hpp"

namespace qmpc {

// Build-Quorums (Protocol 14) at one party. The quorums follow from handoff.adopted, by Shifts.
struct BuildQuorums {
  // It is written with handlers, which serve both networks. `me` is a channel among all the
  // parties, in which party i has seat i - 1. An asynchronous run passes its tools, and starts at
  // once. A synchronous one passes null, and calls `keep_time`.
  BuildQuorums(AsyncParty& party, const Channel& me, const ElectionGraph& graph,
               AsyncToolbox* tools);

  // Drives the protocol in a synchronous network, and returns at the deadline.
  Task<> keep_time(Party& party, Toolbox& tools);
  // The round in which the MPC starts. No party can tell that the others are done, so all wait for
  // the longest that any attack can take.
  [[nodiscard]] static Round deadline(const ElectionSizes& sizes, std::size_t top,
                                      const Blocks& tools);

  SrsAgreement agreement;
  SrsToQuorum handoff;
};

}  // namespace qmpc
