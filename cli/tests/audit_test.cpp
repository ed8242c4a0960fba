#include "cli/tests/support.hpp"

namespace qmpc {
namespace {

TEST(AuditCommand, ReportsTheKeysOfTheContract) {
  const Outcome outcome = qmpc("audit --only lemma-3,theorem-3,receive-rule --seed 5 --json");
  ASSERT_EQ(outcome.status, 0);
  const auto result = outcome.json();
  EXPECT_EQ(result.at("claims").at(0).at("verdict"), "cited");
  const auto& lemma = result.at("claims").at(1);
  EXPECT_EQ(lemma.at("id"), "lemma-3");
  EXPECT_EQ(lemma.at("verdict"), "partly-checked");
  EXPECT_EQ(lemma.at("evidence"), "sampled");
  EXPECT_EQ(lemma.at("parts").at(6).at("evidence"), "exact");
  EXPECT_EQ(lemma.at("parts").at(7).at("checked"), false);
  for (const char* key : {"claim", "checked", "checks", "scope"})
    EXPECT_TRUE(result.at("claims").at(0).at("parts").at(0).contains(key)) << key;
  EXPECT_EQ(result.at("errata").at(0).at("kind"), "gap");
  EXPECT_EQ(lemma.at("replay"), "./run audit --only lemma-3 --seed 5");
  EXPECT_GT(lemma.at("trials"), 0);
  EXPECT_GT(lemma.at("controls_caught"), 0);
  EXPECT_TRUE(lemma.contains("statement") && lemma.contains("idealised"));
  for (const char* key : {"id", "where", "confirmed", "as_printed", "repaired", "replay"}) {
    EXPECT_TRUE(result.at("errata").at(0).contains(key)) << key;
  }
}

TEST(AuditCommand, SkipsTheReplayWithoutProofs) {
  const Outcome outcome =
      qmpc("audit --only model-replay,async-replay,count-replay,count-rounding --no-proofs --json");
  ASSERT_EQ(outcome.status, 0);
  const auto result = outcome.json();
  ASSERT_EQ(result.at("checks").size(), 3U);
  for (const auto& check : result.at("checks")) EXPECT_EQ(check.at("skipped"), true);
  EXPECT_TRUE(result.at("errata").at(0).at("theorems").empty());
}

TEST(AuditCommand, ShowsTheEvidenceForWhatIsNamed) {
  const Outcome outcome = qmpc("audit --only lemma-1,decoding-radius --no-proofs");
  EXPECT_TRUE(outcome.shows("[x] what a good quorum sends"));
  EXPECT_TRUE(outcome.shows("caught decoding_radius +1: 'at most one polynomial"));
  EXPECT_TRUE(outcome.shows("within the allowed errors of 3 lines"));
  EXPECT_TRUE(is_refused(qmpc("audit --only lemma-21"), "unknown statement or erratum 'lemma-21'"));
  EXPECT_EQ(qmpc("list --json").json().at("claims").size(), 33U);
}

}  // namespace
}  // namespace qmpc
