#include "cli/tests/support.hpp"

namespace qmpc {
namespace {

TEST(QuorumsCommand, ReportsEveryKeyOfTheContract) {
  const Outcome outcome = qmpc("quorums -n 64 -t 3 --sizes scaled --json");
  ASSERT_EQ(outcome.status, 0);
  const auto result = outcome.json();
  EXPECT_EQ(result.at("agreed"), true);
  EXPECT_EQ(result.at("layers"), 1);
  EXPECT_EQ(result.at("sizes"), "scaled");
  EXPECT_EQ(result.at("bad_quorums"), 0);
  EXPECT_EQ(result.at("quorums").size(), 64U);
  EXPECT_EQ(result.at("quorums").at(0).size(), result.at("quorum_size"));
  EXPECT_GE(result.at("seats_max"), result.at("quorum_size"));
  EXPECT_TRUE(result.at("idealised").empty());
  EXPECT_EQ(result.at("assumes").size(), 1U);
  EXPECT_TRUE(qmpc("eval sum -n 64 -t 3 --gadget lean --sizes scaled")
                  .shows("does not depend on the graphs"));
  EXPECT_TRUE(is_refused(qmpc("quorums --sizes huge"), "certified"));
  EXPECT_TRUE(qmpc("quorums -n 40 --as-printed --ideal vss").shows("the printed sizes"));
  EXPECT_TRUE(
      is_refused(qmpc("quorums -n 16 -t 4 --network async"), "Theorem 6, which needs t < n/4"));
  EXPECT_TRUE(is_refused(qmpc("quorums --ideal quorums"), "runs the real Build-Quorums"));
}

TEST(QuorumsCommand, TheWorstSetBreaksOnlyTheScaledSizes) {
  const std::string command = "quorums -n 256 -t 25 --adversary break-graph --json";
  const auto usual = qmpc(command).json();
  EXPECT_EQ(usual.at("agreed"), true);
  EXPECT_EQ(usual.at("sizes"), "certified");
  EXPECT_EQ(usual.at("adversary"), "break-graph");
  EXPECT_TRUE(usual.at("assumes").empty());
  EXPECT_LE(usual.at("certificate").at("risk"), 1e-6);
  EXPECT_EQ(qmpc(command + " --sizes scaled --ideal ba,vss").status, 1);
}

TEST(QuorumsCommand, SaysWhenABadCommitteeDrewTheString) {
  const std::string command =
      "quorums -n 8 --quorum-size 4 --beyond-threshold --adversary silent -t ";
  EXPECT_TRUE(qmpc(command + "5").shows("need not be random"));
  EXPECT_FALSE(qmpc(command + "2").shows("need not be random"));
}

TEST(QuorumsCommand, FailsWhenThePartiesDoNotAgree) {
  const Outcome outcome =
      qmpc("quorums -n 8 -t 6 --quorum-size 4 --beyond-threshold --adversary silent --json");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.json().at("agreed"), false);
  EXPECT_EQ(qmpc("eval sum -n 8 -t 6 --quorum-size 4 --beyond-threshold --adversary silent --json")
                .json()
                .at("cause"),
            "no-quorums");
}

TEST(Eval, TellsABadQuorumFromAFaultOfTheProtocol) {
  const auto result =
      qmpc("eval product -n 16 -t 5 --quorum-size 4 --gadget lean --adversary wrong-share --json")
          .json();
  EXPECT_TRUE(result.at("idealised").empty());
  EXPECT_GT(result.at("bad_quorums"), 0);
  EXPECT_EQ(result.at("match"), false);
  EXPECT_EQ(result.at("cause"), "bad-quorum");
}

}  // namespace
}  // namespace qmpc
