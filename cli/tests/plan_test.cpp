#include "cli/tests/support.hpp"

namespace qmpc {
namespace {

constexpr double two_to_minus_40 = 0x1p-40;

nlohmann::json planned(const std::string& options) { return qmpc("plan --json " + options).json(); }

TEST(PlanCommand, SizesCommitteesForAnyProtocol) {
  EXPECT_EQ(planned("-n 10000 -t 3000 --failure 2^-60 --committees 1").at("quorum_size"), 5896);
  const auto halves = planned("-n 4000 -t 1333 --committees 16 --bad-from 1/2 --quorum-size 250");
  EXPECT_NEAR(halves.at("failure_bound"), 2.2e-7, 0.05e-7);
  EXPECT_EQ(halves.at("tolerated"), 124);
  for (const char* share : {"1/2", "2/3", "3/5", "1/1"}) {
    const std::string asked = fmt::format("-n 200 -t 70 --committees 5 --bad-from {} ", share);
    const std::size_t q = planned(asked + "--failure 1e-4").at("quorum_size");
    for (std::size_t size = 4; size <= q; ++size)
      EXPECT_EQ(planned(fmt::format("{}--quorum-size {}", asked, size)).at("failure_bound") <= 1e-4,
                size == q)
          << share << " " << size;
  }
}

TEST(PlanCommand, RanksEveryDesignByItsFormula) {
  const auto designs = planned(
                           "-n 3000 --corrupt-share 0.1 --failure 2^-40 --gates 20000 --depth 5 "
                           "--rtt 80 --bandwidth 10")
                           .at("designs");
  std::set<std::string> gadgets;
  double before = 0;
  for (const auto& design : designs) {
    gadgets.insert(design.at("gadget"));
    const double seconds = design.at("seconds");
    EXPECT_DOUBLE_EQ(seconds, design.at("latency").get<double>() * 0.04 +
                                  design.at("bytes_max").get<double>() * 8 / 1e7);
    EXPECT_LE(std::exchange(before, seconds), seconds);
    EXPECT_LE(design.at("bytes_mean").get<double>(),
              design.at("bytes_max").get<double>() * (1 + 1e-9));
    EXPECT_LE(design.at("total_failure_bound"), 2 * two_to_minus_40);
    EXPECT_EQ(design.at("assumes").empty(), design.at("total_failure_bound") == 0);
  }
  EXPECT_EQ(gadgets.size(), 6U);
}

TEST(PlanCommand, RefusesABadBriefWithTheCause) {
  for (const auto& [options, cause] : {std::pair("--failure 2^x", "is not a power"),
                                       {"--failure 2^1", "below 1"},
                                       {"--bad-from 0.5", "such as 1/2"},
                                       {"--bad-from 3/2", "at most 1"},
                                       {"--committees 0", "at least 1"},
                                       {"--bandwidth 0", "--bandwidth must"},
                                       {"--rtt -1", "--rtt must"},
                                       {"--gates 3 --depth 2", "at least 4 gates"},
                                       {"--depth 2", "--gates"},
                                       {"--quorums 50", "no room for 50"},
                                       {"--quorums 0", "from 1"}})
    EXPECT_TRUE(is_refused(qmpc(std::string("plan -n 100 -t 10 ") + options), cause));
}

TEST(Failure, ReachesTheQuorumsAndBuildQuorums) {
  const auto usual = qmpc("quorums -n 256 -t 25 --adversary none --json").json();
  const auto strict = qmpc("quorums -n 256 -t 25 --adversary none --failure 2^-40 --json").json();
  EXPECT_GT(usual.at("certificate").at("risk"), two_to_minus_40);
  EXPECT_LE(strict.at("certificate").at("risk"), two_to_minus_40);
  EXPECT_LE(strict.at("failure_bound"), two_to_minus_40);
  for (const auto& result : {usual, strict})
    EXPECT_DOUBLE_EQ(result.at("total_failure_bound"),
                     result.at("failure_bound").get<double>() +
                         result.at("certificate").at("risk").get<double>());
  EXPECT_TRUE(
      qmpc("quorums -n 64 -t 3 --sizes scaled --json").json().at("total_failure_bound").is_null());
}

TEST(FewQuorums, AreElectedWithstandAnAttackAndReplay) {
  for (const std::string gadget : {"random-committee", "disjoint", "disjoint --quorums 2"}) {
    const std::string path = scratch_path(".json");
    const auto run =
        qmpc(
            fmt::format(
                "eval product -n 100 -t 8 --failure 2^-20 --seed {} --json --save FILE --gadget {}",
                test_seed(), gadget),
            path)
            .json();
    EXPECT_EQ(run.at("match"), true) << gadget;
    EXPECT_GT(run.at("deviations"), 0);
    EXPECT_TRUE(run.at("assumes").empty() && run.at("idealised").empty());
    EXPECT_LE(run.at("total_failure_bound"), 0x1p-19);
    const auto again = qmpc("replay FILE --json", path).json();
    EXPECT_EQ(again.at("same_messages"), true);
    EXPECT_EQ(again.at("quorum_count"), run.at("quorum_count"));
  }
  EXPECT_TRUE(is_refused(qmpc("eval sum -n 20 --gadget disjoint --quorums 6 --quorum-size 4"),
                         "room for 5 disjoint"));
  EXPECT_TRUE(is_refused(qmpc("eval sum --gadget random-committee --network async"),
                         "needs --network sync"));
}

}  // namespace
}  // namespace qmpc
