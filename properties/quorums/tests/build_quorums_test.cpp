#include "spec/functionalities/build_quorums.hpp"

#include "properties/engine/tests/support.hpp"
#include "properties/quorums/statements.hpp"
#include "runs/evaluation.hpp"
#include "runs/examples.hpp"

namespace qmpc {
namespace {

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
