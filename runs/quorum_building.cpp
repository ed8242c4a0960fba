#include "runs/quorum_building.hpp"

#include <algorithm>

#include "impl/quorums/build_quorums.hpp"
#include "runs/transfer.hpp"

namespace qmpc {

namespace {

Task<> no_rounds(Party& /*party*/) { co_return; }

// Counts the strings that honest parties get.
struct StringCensus {
  std::map<Element, std::size_t> counts;

  void watch(Future<Element>& string) {
    string.then([this, &string] { ++counts[string.get()]; });
  }
  void add_up_ranks(Cluster* cluster) {
    for (const auto& theirs : gather(cluster, std::exchange(counts, {}))) {
      for (const auto& [string, count] : theirs) counts[string] += count;
    }
  }
  [[nodiscard]] std::size_t commonest() const {
    std::size_t most = 0;
    for (const auto& [string, count] : counts) most = std::max(most, count);
    return most;
  }
  [[nodiscard]] std::optional<Element> unanimous(const Conditions& c) const {
    return commonest() == c.n - c.corrupt.size() ? std::optional(counts.begin()->first)
                                                 : std::nullopt;
  }
};

void record_elections(const ElectionGraph& graph, const SrsAgreement& agreement,
                      QuorumBuilding& result) {
  for (const auto& [path, candidacy] : agreement.candidacies()) {
    QuorumBuilding::Election& election = result.elections.at(graph.election_number(path));
    election.honest_seats[candidacy.seat] = path;
    if (candidacy.winners) election.winners.insert(*candidacy.winners);
    const bool finished =
        candidacy.winners || (candidacy.toss != nullptr && candidacy.toss->tossed.ready());
    election.finished_short =
        election.finished_short || (finished && candidacy.known < graph.sizes().seats());
  }
}

void merge_elections(Cluster* cluster, QuorumBuilding& result) {
  if (cluster == nullptr) return;
  for (auto& theirs : gather(cluster, result.elections)) {
    for (auto& [number, seen] : theirs) {
      QuorumBuilding::Election& election = result.elections.at(number);
      election.honest_seats.merge(seen.honest_seats);
      election.winners.merge(seen.winners);
      election.finished_short = election.finished_short || seen.finished_short;
    }
  }
}

RunReport run_events(World& world, const Conditions& conditions,
                     const AsyncParty::Program& handlers, const Party::Program& rounds,
                     const std::function<void()>& inspect) {
  RunReport report = conditions.network == Network::sync
                         ? world.run_dual(handlers, rounds, inspect)
                         : world.run_async(handlers, conditions.n, inspect);
  report.blames.clear();
  return report;
}

}  // namespace

QuorumBuilding build_quorums(Conditions conditions, const ElectionGraph& graph,
                             const World::Probes& probes) {
  conditions.prime = default_prime;
  // The MPC that follows must not reuse these tapes.
  conditions.seed = Stream(conditions.seed, "build quorums").word();
  World world(conditions, probes);
  const auto everyone = std::make_shared<const Roster>(everybody(conditions.n));
  QuorumBuilding result;
  result.layers = graph.top() - 1;
  for (std::size_t layer = 1; layer <= graph.top(); ++layer) {
    for (std::size_t node = 0; node < graph.nodes(layer); ++node)
      result.elections[layer * conditions.n + node].layer = layer;
  }
  std::vector<BuildQuorums*> parties(conditions.n + 1);
  StringCensus drawn;
  StringCensus adopted;
  const auto handlers = [&](AsyncParty& party) {
    AsyncToolbox* tools = conditions.network == Network::async ? &world.async_tools() : nullptr;
    BuildQuorums& own =
        *(parties[party.id().value()] = &party.make<BuildQuorums>(party, everyone, graph, tools));
    if (!conditions.honest(party.id())) return;
    drawn.watch(own.agreement.string);
    adopted.watch(own.handoff.adopted);
  };
  const auto rounds = [&](Party& party) -> Task<> {
    co_await parties[party.id().value()]->keep_time(party, world.tools(), graph.sizes().waves);
  };
  result.report = run_events(world, conditions, handlers, rounds, [&] {
    for (const PartyId party : *everyone) {
      if (conditions.honest(party) && parties[party.value()] != nullptr)
        record_elections(graph, parties[party.value()]->agreement, result);
    }
  });

  merge_elections(probes.cluster, result);
  drawn.add_up_ranks(probes.cluster);
  adopted.add_up_ranks(probes.cluster);
  const std::size_t seats = graph.sizes().seats();
  const std::size_t f = conditions.network == Network::sync
                            ? threshold::tolerated(seats)
                            : threshold::async_block_tolerated(seats);
  for (auto& [number, election] : result.elections) {
    election.legitimate = election.honest_seats.size() >= threshold::overwhelming(seats, f);
    if (!election.legitimate) ++result.bad_elections;
  }
  result.informed = drawn.commonest();
  result.string = adopted.unanimous(conditions);
  return result;
}

QuorumBuilding hand_off(const Conditions& conditions, const ElectionSizes& sizes,
                        std::size_t ignorant) {
  World world(conditions, {});
  const auto everyone = std::make_shared<const Roster>(everybody(conditions.n));
  const Element string = Stream(conditions.seed, "string").element(world.field());
  StringCensus adopted;
  const auto handlers = [&](AsyncParty& party) {
    auto& known = party.make<Future<Element>>();
    if (party.id().value() + ignorant <= conditions.n) known.set(string);
    auto& own = party.make<SrsToQuorum>(
        party.settle({Stage::quorums, 0}, everyone, SeatId(party.id().value() - 1)), sizes, known);
    if (conditions.honest(party.id())) adopted.watch(own.adopted);
  };
  QuorumBuilding result;
  result.report = run_events(world, conditions, handlers, no_rounds, {});
  if (adopted.unanimous(conditions) == string) result.string = string;
  return result;
}

ElectionGraph scaled_graph(const Conditions& conditions, std::size_t t) {
  return {ElectionSizes::scaled(conditions.n, t, conditions.network), conditions.seed};
}

std::size_t lost_winners(const ElectionGraph& graph, const QuorumBuilding& built) {
  std::size_t lost = 0;
  for (const auto& [number, election] : built.elections) {
    if (!election.legitimate || election.layer == graph.top()) continue;
    if (election.winners.size() != 1) return graph.sizes().n;
    const std::vector<std::uint32_t>& winners = *election.winners.begin();
    for (std::size_t slot = 0; slot < winners.size(); ++slot) {
      if (!election.honest_seats.contains(SeatId(winners[slot]))) continue;
      const Path& won = election.honest_seats.at(SeatId(winners[slot]));
      for (const std::uint32_t parent : graph.layer(election.layer + 1).edges.of_left[won.back()]) {
        Path longer = won;
        longer.push_back(parent);
        lost += 1 - built.elections.at(graph.election_number(longer))
                        .honest_seats.count(graph.seat(longer, slot));
      }
    }
  }
  return lost;
}

// A party sits in at most two elections of a layer, and so has at most 2 of a committee's 12 seats.
ElectionGraph smallest_graph(const Conditions& conditions) {
  ElectionSizes sizes = ElectionSizes::printed(conditions.n, conditions.corrupt.size());
  if (conditions.n >= 24) {
    sizes.committee = sizes.links = sizes.poll = 3;
    sizes.children = 4;
    sizes.s_node = 5;
  }
  return {sizes, conditions.seed};
}

}  // namespace qmpc
