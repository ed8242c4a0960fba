#include <cmath>

#include "properties/engine/tests/support.hpp"
#include "properties/paper/counting/statements.hpp"

namespace qmpc {
namespace {

void expect_exact_threshold(std::size_t n, std::size_t tau) {
  const CountTree tree(CountParameters::repaired(n, tau));
  for (const std::size_t flags : {tau, tau - 1}) {
    const CountRun run = run_count(tree, flags, count_schedule(n + tau), tau);
    ASSERT_EQ(run.fired, flags == tau) << "n = " << n << ", tau = " << tau;
    ASSERT_TRUE(run.faults.empty());
  }
}

TEST(ThreshCount, FiresAtExactlyEveryThresholdOf2048) {
  for (std::size_t tau = 1; tau <= 2048; ++tau) expect_exact_threshold(2048, tau);
}

TEST(ThreshCount, FiresAtExactlyEveryThresholdOfSmallNetworks) {
  for (std::size_t n = 2; n <= 300; n += n < 40 ? 1 : 37) {
    for (std::size_t tau = 1; tau <= n; ++tau) expect_exact_threshold(n, tau);
  }
}

TEST(ThreshCount, AFlagThatIsSetTwiceCountsOnce) {
  const CountTree tree(CountParameters::repaired(16, 4));
  EXPECT_FALSE(run_count(tree, 3, {}, 1, nullptr, {.raises = 2}).fired);
  EXPECT_TRUE(run_count(tree, 4, {}, 1, nullptr, {.raises = 2}).fired);
}

TEST(ThreshCount, TheRepairLeavesThePapersFiguresAlone) {
  for (const std::size_t tau : {1232U, 616U}) {
    const CountTree printed(printed_count(2048, tau));
    const CountTree repaired(CountParameters::repaired(2048, tau));
    ASSERT_EQ(printed.size(), repaired.size());
    EXPECT_EQ(repaired.parameters().subtrees.back().quota, 77U);
    for (std::size_t i = 1; i < repaired.size(); ++i) {
      EXPECT_EQ(printed[NodeId(i)].parent, repaired[NodeId(i)].parent);
      EXPECT_LT(repaired[NodeId(i)].parent, NodeId(i));
    }
  }
}

TEST(ThreshCount, TheNaiveTreeCountsRightlyWithALoadThatGrowsWithN) {
  for (const std::size_t n : {2U, 3U, 256U, 4096U}) {
    const CountRun run = run_count(CountTree(naive_count(n, n)), n, {}, 1);
    EXPECT_TRUE(run.fired);
    EXPECT_GE(run.cost.received_max, n - 1);
  }
}

TEST(Tails, MatchClosedForms) {
  EXPECT_NEAR(confidence_limits(0, 10, 0.01).high, 1 - std::pow(0.01, 0.1), 1e-12);
  EXPECT_NEAR(confidence_limits(10, 10, 0.01).low, std::pow(0.01, 0.1), 1e-12);
  EXPECT_NEAR(poisson_at_most(2, 1) + poisson_at_least(2, 2), 1, 1e-12);
  EXPECT_NEAR(poisson_at_most(2, 1), 3 * std::exp(-2), 1e-12);
  // With two bins the two events exclude each other, so the union bound is exact.
  EXPECT_NEAR(some_bin_below(4, 2, 1).high, 2.0 / 16, 1e-12);
  EXPECT_NEAR(some_bin_above(4, 2, 2).high, 10.0 / 16, 1e-12);
}

}  // namespace
}  // namespace qmpc
