#include "impl/paper/quorums/build_quorums.hpp"

namespace qmpc {

// The two steps run side by side. SRS-Agreement leaves a few honest parties without a string, and
// they learn it by taking part in SRS-to-Quorum from the start.
BuildQuorums::BuildQuorums(AsyncParty& party, const Channel& me, const ElectionGraph& graph,
                           AsyncToolbox* tools)
    // Protocol 14, step 1. SRS-Agreement gives most honest parties the same random string.
    : agreement(party, me.child(0), graph, tools),
      // Protocol 14, step 2. SRS-to-Quorum brings it to all of them.
      handoff(me.child(1), graph.sizes(), agreement.string) {}

Task<> BuildQuorums::keep_time(Party& party, Toolbox& tools) {
  const ElectionGraph& graph = agreement.graph();
  co_await agreement.keep_time(party, tools);
  const std::size_t waves = graph.sizes().waves;
  co_await party.until(party.now() + party.id().value() % waves);
  if (waves > 1) handoff.start_polling();
  co_await party.until(deadline(graph.sizes(), graph.top(), tools));
}

// A poll takes five rounds from the gossip. A second may have had to wait for the first.
Round BuildQuorums::deadline(const ElectionSizes& sizes, std::size_t top, const Blocks& tools) {
  return SrsAgreement::rounds(sizes, top, tools) + sizes.waves - 1 + 10;
}

}  // namespace qmpc
