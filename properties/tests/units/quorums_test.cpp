#include "adversaries/corruption.hpp"
#include "impl/hybrid/ideal_quorums.hpp"
#include "impl/quorums/sizing.hpp"
#include "properties/tests/support.hpp"
#include "spec/functionalities/build_quorums.hpp"

namespace qmpc {
namespace {

void expect_worst_good_quorums(std::size_t n, std::size_t t, std::size_t q) {
  const PartySet corrupt = corrupt_at_random(n, t, n + t);
  const std::size_t f = threshold::tolerated(q);
  const Quorums quorums = ideal_quorums(n, q, corrupt, f, Stream(q, "test"));
  ASSERT_TRUE(spec::build_quorums_accepts(quorums, n, q, corrupt));
  std::map<PartyId, std::size_t> seats;
  for (const Roster& quorum : quorums) {
    ASSERT_EQ(std::ranges::count_if(quorum, [&](PartyId p) { return corrupt.contains(p); }),
              std::min(f, t));
    for (const PartyId party : quorum) ++seats[party];
  }
  for (const auto& [party, count] : seats) {
    if (corrupt.contains(party)) continue;
    ASSERT_LE(count, n * (q - std::min(f, t)) / (n - t) + 1);
  }
  const Quorums bad = ideal_quorums(n, q, corrupt, f + 1, Stream(q, "test"));
  ASSERT_EQ(spec::build_quorums_accepts(bad, n, q, corrupt), t <= f);
}

TEST(IdealQuorums, AreTheWorstThatAreStillGoodAndSpreadEvenly) {
  for (std::size_t n = 4; n <= 20; ++n) {
    for (std::size_t t = 0; 3 * t < n; ++t) {
      for (std::size_t q = 4; q <= n; ++q) expect_worst_good_quorums(n, t, q);
    }
  }
}

TEST(QuorumSize, IsTheSmallestThatMeetsTheBound) {
  EXPECT_EQ(smallest_quorum_size({1024, 102}, default_failure), 43U);
  EXPECT_EQ(smallest_quorum_size({1024, 256}, default_failure), 337U);
  EXPECT_EQ(smallest_quorum_size({1024, 51, 8}, default_failure), 161U);
  EXPECT_EQ(smallest_quorum_size({16, 0}, default_failure), 4U);
  EXPECT_EQ(smallest_quorum_size({30, 15}, default_failure), std::nullopt);
}

}  // namespace
}  // namespace qmpc
