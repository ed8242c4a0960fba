#pragma once

#include "impl/quorums/srs_agreement.hpp"
#include "impl/quorums/srs_to_quorum.hpp"

namespace qmpc {

// Build-Quorums (Protocol 14) at one party. Its two steps run side by side. The quorums are
// quorums_from(the adopted string).
struct BuildQuorums {
  // See SrsAgreement for `tools`. In `everyone`, party i has seat i - 1.
  BuildQuorums(AsyncParty& party, std::shared_ptr<const Roster> everyone,
               const ElectionGraph& graph, AsyncToolbox* tools)
      : me(party.settle({Stage::quorums, 0}, std::move(everyone), SeatId(party.id().value() - 1))),
        agreement(party, me.child(0), graph, tools),
        handoff(me.child(1), graph.sizes(), agreement.string) {}

  // In a synchronous network.
  Task<> keep_time(Party& party, Toolbox& tools, std::size_t waves) {
    const Round known = co_await agreement.keep_time(party, tools);
    if (waves == 1) co_return;
    co_await party.until(known + party.id().value() % waves);
    handoff.start_polling();
  }

  Channel me;
  SrsAgreement agreement;
  SrsToQuorum handoff;
};

}  // namespace qmpc
