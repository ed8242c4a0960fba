#include "cli/tests/support.hpp"

namespace qmpc {
namespace {

TEST(CountCommand, BuildsTheTreesOfFiguresFourAndFive) {
  const auto four = qmpc("count -n 2048 --threshold 1232 --json").json();
  EXPECT_EQ(four.at("tree"),
            nlohmann::json::parse(
                R"({"subtrees": 3, "nodes": 26, "collection_nodes": 14, "filter_leaves": 0})"));
  EXPECT_EQ(four.at("fired"), true);
  EXPECT_GT(four.at("cost").at("received_max"), 77);
  const auto five = qmpc("count -n 2048 --threshold 616 --as-printed --json").json().at("tree");
  EXPECT_EQ(five.at("subtrees"), 2);
  EXPECT_EQ(five.at("filter_leaves"), 512);
}

TEST(CountCommand, FailsOnAStallAndNotOnQuiet) {
  const Outcome stalled = qmpc("count -n 2048 --threshold 1793 --as-printed");
  EXPECT_EQ(stalled.status, 1);
  EXPECT_TRUE(stalled.shows("it stalled"));
  const Outcome quiet =
      qmpc("count -n 100 --threshold 50 --flags 49 --adversary lifo --naive --json");
  EXPECT_EQ(quiet.status, 0);
  EXPECT_EQ(quiet.json().at("fired"), false);
}

TEST(PlanCommand, GivesTheSmallestSizeAndItsBound) {
  EXPECT_EQ(qmpc("plan -n 1024 -t 102 --json").json().at("quorum_size"), 43);
  EXPECT_EQ(qmpc("plan -n 1024 -t 51 --network async --json").json().at("quorum_size"), 161);
  const auto strict = qmpc("plan -n 1073741824 -t 107374182 --failure 8e-25 --json").json();
  EXPECT_LE(strict.at("failure_bound"), 8e-25);
  EXPECT_GT(strict.at("failure_bound"), 8e-26);
  EXPECT_TRUE(
      qmpc("plan -n 6 -t 2 --quorum-size 4").shows("failure bound   1 (nothing is promised"));
}

TEST(CountAndPlan, RefuseBadSizesWithTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"count", "--threshold is required"},
      {"count -n 1 --threshold 1", "at least 2 parties"},
      {"count -n 10 --threshold 0", "from 1 to 10"},
      {"count -n 10 --threshold 11", "from 1 to 10"},
      {"count -n 10 --threshold 5 --flags 11", "cannot raise 11 flags"},
      {"count -n 10 --threshold 5 -t 1", "honest parties"},
      {"count -n 99999999999 --threshold 5", "at most"},
      {"count --threshold 100 --as-printed", "no collection subtree"},
      {"count --threshold 1024 --as-printed", "never built"},
      {"plan", "needs the number of parties"},
      {"plan -n 1000000 -t 400000", "no quorum size will do"},
      {"plan -n 64 -t 8 --network async", "fewer than 1/8"},
      {"plan -n 64 -t 65", "cannot include"},
      {"plan -n 64 -t 2 --failure 1", "below 1"},
      {"plan -n 64 -t 2 --network fast", "unknown network"},
  };
  for (const auto& [command, cause] : cases)
    EXPECT_TRUE(is_refused(qmpc(command), cause)) << command;
}

}  // namespace
}  // namespace qmpc
