#include "impl/quorums/build_quorums.hpp"

namespace qmpc {

BuildQuorums::BuildQuorums(AsyncParty& party, std::shared_ptr<const Roster> everyone,
                           const Blueprint& blueprint, AsyncToolbox* tools)
    : me(party.settle({Stage::quorums, 0}, std::move(everyone), SeatId(party.id().value() - 1))) {
  if (const auto* graph = std::get_if<ElectionGraph>(&blueprint)) {
    Future<Element>& known = agreement.emplace(party, me.child(0), *graph, tools).string;
    handoff.emplace(me.child(1), graph->sizes(), known);
  } else {
    direct.emplace(party, me.child(0), std::get<CertifiedSizes>(blueprint), tools);
  }
}

Task<> BuildQuorums::keep_time(Party& party, Toolbox& tools, const Blueprint& blueprint) {
  if (direct) {
    co_await direct->keep_time(party, tools);
  } else {
    co_await agreement.value().keep_time(party, tools);
    const std::size_t waves = std::get<ElectionGraph>(blueprint).sizes().waves;
    co_await party.until(party.now() + party.id().value() % waves);
    if (waves > 1) handoff.value().start_polling();
  }
  co_await party.until(deadline(blueprint, tools));
}

// A poll takes five rounds from the gossip. A second may have had to wait for the first.
Round BuildQuorums::deadline(const ElectionSizes& sizes, std::size_t top, const Toolbox& tools) {
  return SrsAgreement::rounds(sizes, top, tools) + sizes.waves - 1 + 10;
}

Round BuildQuorums::deadline(const Blueprint& blueprint, const Toolbox& tools) {
  const auto* graph = std::get_if<ElectionGraph>(&blueprint);
  return graph != nullptr ? deadline(graph->sizes(), graph->top(), tools)
                          : DirectAgreement::rounds(std::get<CertifiedSizes>(blueprint), tools);
}

}  // namespace qmpc
