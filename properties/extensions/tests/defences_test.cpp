#include "properties/engine/correctness.hpp"
#include "properties/engine/tests/support.hpp"

namespace qmpc {

namespace {

// `./check coverage` counts the defensive paths in this test alone: generated adversaries, all
// within the thresholds, and no control.
TEST(Defences, HoldAgainstGeneratedAdversaries) {
  using enum Network;
  const std::vector<std::pair<Family, std::size_t>> campaigns{
      {{.subject = "mpc"}, 100},
      {{.subject = "cmpc", .cmpc = Cmpc::linear}, 300},
      {{.subject = "feldman-micali"}, 100},
      {async_family("ba", 5, 5), 50},
      {async_family("cmpc", 5, 5), 50},
      {async_family("input", 9, 9), 300}};
  for (const auto& [family, trials] : campaigns) {
    const Campaign campaign = check_family(family, trials, 3);
    EXPECT_TRUE(no_counterexample(campaign.search)) << family.subject;
    EXPECT_GT(campaign.attacked, trials / 3) << family.subject;
  }
}

}  // namespace

}  // namespace qmpc
