#pragma once

#include "adversaries/corruption.hpp"
#include "impl/paper/quorums/build_quorums.hpp"
#include "runs/examples.hpp"
#include "runs/world.hpp"

namespace qmpc {

// Routers alone, on an asynchronous network. Each party starts with `start`. Gives, for each honest
// party, the messages that ended their way at it.
inline std::map<PartyId, std::vector<Hop>> route(
    Conditions conditions, const ElectionGraph& graph,
    const std::function<void(PartyId, const Router&)>& start, Tap tap = {}) {
  conditions.network = Network::async;
  std::map<PartyId, std::vector<Hop>> arrived;
  World world(conditions, {.tap = std::move(tap)});
  const auto everyone = std::make_shared<const Roster>(everybody(conditions.n));
  world.run_async(
      [&](AsyncParty& party) {
        const PartyId id = party.id();
        start(id, party.make<Router>(party.settle({}, everyone, SeatId(id.value() - 1)), graph,
                                     [&, id](const Hop& hop) {
                                       if (conditions.honest(id)) arrived[id].push_back(hop);
                                     }));
      },
      conditions.n);
  return arrived;
}

// 256 parties, 12 of them corrupt, with two layers of elections. BA and VSS are idealised, which
// leaves every step of Section 7 real.
inline Conditions small_election(std::uint64_t seed, const char* adversary,
                                 Network network = Network::sync) {
  Conditions c = under_attack(256, 12, adversary, seed, network);
  c.idealised = {Ideal::ba, Ideal::vss};
  return c;
}

// The synchronous sizes, which are the smaller ones, serve these checks in both networks.
inline ElectionGraph small_graph(const Conditions& conditions) {
  return {ElectionSizes::scaled(256, 12, Network::sync), conditions.seed};
}

inline PartySet s_node_of(const ElectionGraph& graph, std::size_t layer, std::size_t node,
                          std::size_t first = max_parties) {
  PartySet members;
  for (std::size_t at = 0; at < std::min(first, graph.layer(layer).s_nodes.of_right[node].size());
       ++at)
    members.insert(graph.member(layer, node, at));
  return members;
}

}  // namespace qmpc
