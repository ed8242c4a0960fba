#include "spec/functionalities/build_quorums.hpp"

#include "properties/engine/tests/support.hpp"
#include "properties/paper/quorums/statements.hpp"
#include "runs/examples.hpp"
#include "runs/formats/request.hpp"

namespace qmpc {
namespace {

TEST(BuildQuorums, RunsRealElectionsInBothNetworks) {
  for (const Network network : {Network::sync, Network::async}) {
    const std::size_t n = network == Network::sync ? 256 : 48;
    const Conditions c = under_attack(n, n / 21, "random", 1, network);
    const QuorumBuilding built = build_quorums(c, scaled_graph(c, c.corrupt.size()));
    EXPECT_TRUE(built.string);
    EXPECT_EQ(built.layers, network == Network::sync ? 2U : 1U);
    EXPECT_GT(built.report.deviations.total, 0U);
  }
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

TEST(BuildQuorums, TheUsualSizesSurviveASetThatSplitsAnSNode) {
  Request request;
  request.corrupt_ids = {20, 26, 71, 84, 143, 148, 196, 207, 256};
  request.adversary = "silent";
  const Conditions c = conditions_from(request, 256, Threshold::quorums);
  const QuorumBuilding built = build_quorums(c, blueprint_of(c, c.corrupt.size()));
  EXPECT_TRUE(built.string);
  EXPECT_EQ(built.sizes, Sizes::certified);
  EXPECT_TRUE(assumptions(c).empty());
  request.sizes = "scaled";
  EXPECT_EQ(assumptions(conditions_from(request, 256, Threshold::quorums)).size(), 1U);
}

TEST(BuildQuorums, CertifiedSizesHaveALayerOnlyWhereItIsCheaper) {
  EXPECT_EQ(CertifiedSizes::of(256, 12, Network::async),
            (CertifiedSizes{256, Network::async, 0, 49}));
  EXPECT_GT(CertifiedSizes::of(1024, 102, Network::sync).elections, 0U);
  EXPECT_EQ(CertifiedSizes::of(9, 3, Network::sync).risk(3), 1);
}

// A captured election gives one seat to a corrupt party and then to an honest one.
TEST(BuildQuorums, TheAdversaryNeverSpeaksForAnHonestHolderOfItsSeat) {
  Scenario scenario =
      Example{.subject = "build-quorums",
              .n = 24,
              .corrupt = {1, 2, 3, 4, 5, 8, 11, 17, 19, 21, 23},
              .attack = {{Tactic::rules, 100, 0, {2, 0, 3, 0, 1, 20, 4, 4, 4, 2, 3, 0}}},
              .seed = 4753}
          .scenario();
  scenario.conditions.sizes = Sizes::certified;
  EXPECT_GT(check(scenario).report.deviations.total, 0U);
}

// The isolated party relays the rosters of top seats, and gets their results before the wins.
TEST(BuildQuorums, AWitnessThatAlsoRelaysLosesNoResult) {
  const Scenario scenario = Example{.subject = "build-quorums",
                                    .n = 24,
                                    .q = 5,
                                    .corrupt = {23},
                                    .attack = {{Tactic::twins}, {Tactic::isolate}},
                                    .seed = 951730,
                                    .network = Network::async}
                                .scenario();
  const Checked checked = check(scenario);
  EXPECT_TRUE(checked.report.deviations.any());
  EXPECT_EQ(checked.faults, std::vector<std::string>());
}

TEST(BuildQuorums, AScenarioOfRelease02KeepsItsSizes) {
  Conditions c{.n = 48, .corrupt = {PartyId(1), PartyId(2)}, .sizes = Sizes::certified};
  EXPECT_EQ(std::get<CertifiedSizes>(smallest_blueprint(c)).elections, 9U);
  c.derivation = Derivation::hashed;
  EXPECT_EQ(std::get<CertifiedSizes>(smallest_blueprint(c)).elections, 4U);
}

}  // namespace
}  // namespace qmpc
