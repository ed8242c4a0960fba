#include "spec/functionalities/build_quorums.hpp"

#include "properties/engine/tests/support.hpp"
#include "properties/quorums/routing.hpp"
#include "runs/evaluation.hpp"
#include "runs/examples.hpp"

namespace qmpc {
namespace {

TEST(BuildQuorums, AgreesUnderEveryAdversaryWithNothingIdealised) {
  for (const Network network : {Network::sync, Network::async}) {
    for (const NamedAttack& attack : named_attacks()) {
      const Conditions c{
          default_prime, 13, {PartyId(2), PartyId(7), PartyId(8)}, attack.moves, {}, 1, network};
      const QuorumBuilding built = build_quorums(c, scaled_graph(c, 3));
      ASSERT_TRUE(built.string) << attack.name;
      EXPECT_EQ(built.layers, 0U);
      EXPECT_TRUE(
          spec::build_quorums_accepts(quorums_from(*built.string, 13, 10), 13, 10, c.corrupt));
    }
  }
}

TEST(BuildQuorums, RunsRealElectionsInBothNetworks) {
  for (const Network network : {Network::sync, Network::async}) {
    const std::size_t n = network == Network::sync ? 256 : 48;
    const Conditions c{
        default_prime, n, corrupt_at_random(n, n / 21, 1), attack_named("random"), {}, 1, network};
    const QuorumBuilding built = build_quorums(c, scaled_graph(c, c.corrupt.size()));
    EXPECT_TRUE(built.string);
    EXPECT_EQ(built.layers, network == Network::sync ? 2U : 1U);
    EXPECT_GT(built.report.deviations.total, 0U);
  }
}

TEST(BuildQuorums, OutvotesACommitteeThatIsWhollyCaptured) {
  Conditions c = small_election(1, "capture");
  const ElectionGraph graph = scaled_graph(c, 20);
  c.corrupt = corrupt_by_graph(graph, 20);
  const QuorumBuilding built = build_quorums(c, graph);
  EXPECT_GT(built.report.deviations.by(Tactic::rig_election), 0U);
  EXPECT_FALSE(built.elections.at(c.n).legitimate);
  // The rigged winners take all of that child's seats in its parent.
  const auto& parent = built.elections.at(2 * c.n + graph.layer(2).edges.of_left[0].front());
  EXPECT_TRUE(std::ranges::none_of(parent.honest_seats,
                                   [](const auto& seat) { return seat.second[2] == 0; }));
  EXPECT_TRUE(built.string);
}

TEST(BuildQuorums, TheStringDependsOnTheHonestTapesWhateverTheOthersContribute) {
  std::set<Element> strings;
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const Conditions c{default_prime, 7, {PartyId(1), PartyId(2)}, {{Tactic::bias}}, {}, seed};
    const QuorumBuilding built = build_quorums(c, scaled_graph(c, 2));
    EXPECT_GT(built.report.deviations.by(Tactic::bias), 0U);
    strings.insert(built.string.value());
  }
  EXPECT_EQ(strings.size(), 10U);
}

TEST(BuildQuorums, APartyServesOnlyItsFirstWins) {
  const Conditions c = small_election(1, "none");
  const auto most_wins = [&](std::size_t limit) {
    ElectionSizes sizes = ElectionSizes::scaled(256, 12, Network::sync);
    sizes.max_wins = limit;
    std::map<std::pair<std::size_t, std::uint32_t>, std::set<Path>> wins;
    std::size_t most = 0;
    for (const auto& [number, election] : build_quorums(c, ElectionGraph(sizes, 1)).elections) {
      for (const auto& [seat, path] : election.honest_seats) {
        auto& own = wins[{election.layer, path[0]}];
        own.emplace(path.begin(), path.end() - 1);
        most = std::max(most, own.size());
      }
    }
    return most;
  };
  EXPECT_GT(most_wins(8), 1U);
  EXPECT_EQ(most_wins(1), 1U);
}

TEST(Routing, DropsWhatIsOffTheListTooLongOrRepeated) {
  const Conditions c{.n = 256, .corrupt = {}, .attack = {}, .idealised = {}};
  const ElectionGraph graph = scaled_graph(c, 12);
  const Path path = graph.first_seats(0).front();
  Path unelected = path;
  unelected.push_back(graph.layer(2).edges.of_left[0].front());
  const auto arrivals = [&](const std::vector<Hop>& hops) {
    std::size_t count = 0;
    const auto start = [&](PartyId party, const Router& router) {
      for (std::size_t k = 0; party == PartyId(path[0]) && k < hops.size(); ++k)
        router.send(hops[k]);
    };
    for (const auto& [party, arrived] : route(c, graph, start)) count += arrived.size();
    return count;
  };
  const Hop good{Hop::result, 0, path, 0, Values(1), {}};
  const std::size_t s_node = graph.layer(1).s_nodes.of_right[0].size();
  EXPECT_EQ(arrivals({good}), s_node);
  EXPECT_EQ(arrivals({good, good}), s_node);
  EXPECT_EQ(arrivals({{Hop::result, 1, path, 0, Values(1), {}}}), 0U);
  EXPECT_EQ(arrivals({{Hop::result, 0, path, 0, Values(33), {}}}), 0U);
  EXPECT_EQ(arrivals({{Hop::result, 0, unelected, 0, Values(1), {}}}), 0U);
}

TEST(SrsToQuorum, TheCapBoundsWhatAFloodCostsItsVictim) {
  const Conditions c{
      default_prime, 400, corrupt_at_random(400, 60, 1), attack_named("flood-polls"), {}, 1,
      Network::sync};
  ElectionSizes sizes = ElectionSizes::printed(400, 20);
  sizes.poll = 5;
  const std::uint64_t uncapped = hand_off(c, sizes, 0).report.cost.messages_total;
  sizes.queue_cap = 20;
  const QuorumBuilding capped = hand_off(c, sizes, 0);
  EXPECT_GT(capped.report.deviations.by(Tactic::flood_polls), 0U);
  EXPECT_LT(capped.report.cost.messages_total + 100, uncapped);
}

TEST(BuildQuorums, AWholeRunNeedsNothingTrustedAndPaysForItsQuorums) {
  Scenario scenario = Example{.n = 7, .attack = attack_named("random")}.scenario();
  const Cost dealt = evaluate(scenario).report.cost;
  scenario.conditions.idealised.clear();
  std::size_t trusted = 0;
  const Evaluation e = evaluate(scenario, {.tap = [&](Round, const Envelope& m) {
                                  trusted +=
                                      m.to == trusted_party || m.from == trusted_party ? 1U : 0U;
                                }});
  EXPECT_TRUE(e.faults.empty());
  EXPECT_EQ(trusted, 0U);
  EXPECT_EQ(e.report.cost.latency, dealt.latency + e.building.value().report.cost.latency);
  EXPECT_GT(e.report.cost.messages_total, e.building->report.cost.messages_total);
}

}  // namespace
}  // namespace qmpc
