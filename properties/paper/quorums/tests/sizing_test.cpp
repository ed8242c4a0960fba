#include "impl/paper/quorums/sizing.hpp"

#include <cmath>

#include <boost/multiprecision/cpp_int.hpp>

#include "adversaries/corruption.hpp"
#include "impl/hybrid/ideal_quorums.hpp"
#include "impl/paper/plan.hpp"
#include "impl/paper/quorums/random_quorums.hpp"
#include "impl/runtime/circuits/builtins.hpp"
#include "impl/runtime/circuits/fan_out.hpp"
#include "properties/engine/tails.hpp"
#include "properties/engine/tests/support.hpp"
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

TEST(QuorumSize, IsExactAtTheEdges) {
  EXPECT_EQ(smallest_quorum_size({100000, 10000}, 0), 30001U);
  EXPECT_EQ(smallest_quorum_size({25, 2}, 0.5), 4U);
  EXPECT_EQ(smallest_quorum_size({25, 2}, std::nextafter(0.5, 0)), 7U);
  EXPECT_EQ(failure_bound({25, 2}, 4), 0.5);
  EXPECT_EQ(failure_bound({1024, 300}, 4), 1);
  EXPECT_GT(failure_bound({100000, 10000}, 30000), 0);
  EXPECT_EQ(failure_bound({100000, 10000}, 30001), 0);
}

TEST(QuorumSize, BisectionFindsWhatTryingEverySizeFinds) {
  for (std::size_t n = 4; n <= 200; n += n < 40 ? 1 : 23) {
    for (std::size_t t = 0; t <= n; ++t) {
      for (const auto& [fraction, failure] :
           {std::pair(3U, 0.9001), {3U, 0.01001}, {8U, 0.9001}, {8U, 1e-9}}) {
        const Population population{n, t, fraction};
        std::optional<std::size_t> smallest;
        for (std::size_t q = n; q >= 4; --q) {
          if (static_cast<long double>(n) * bad_quorum_chance(population, q) <= failure)
            smallest = q;
        }
        ASSERT_EQ(smallest_quorum_size(population, failure), smallest) << n << " " << t;
      }
    }
  }
}

using Whole = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                            boost::multiprecision::et_off>;

Whole choose(std::size_t n, std::size_t k) {
  Whole ways = k <= n ? 1 : 0;
  for (std::size_t i = 0; i < std::min(k, n); ++i) ways = ways * (n - i) / (i + 1);
  return ways;
}

TEST(QuorumSize, TailsAgreeWithIntegerArithmeticBelowTwoToTheMinus80) {
  long double smallest = 1;
  for (const Population& p :
       {Population{1024, 102}, {1024, 500}, {1U << 20U, 100000}, {1U << 30U, 30000000, 8}}) {
    for (const std::size_t q : {4U, 43U, 300U, 511U}) {
      Whole bad;
      for (std::size_t k = (q - 1) / p.bad_fraction + 1; k <= q; ++k)
        bad += choose(p.t, k) * choose(p.n - p.t, q - k);
      const long double exact =
          std::ldexp(Whole((bad << 400U) / choose(p.n, q)).convert_to<long double>(), -400);
      EXPECT_LE(std::abs(bad_quorum_chance(p, q) - exact), exact * 1e-7L) << p.n << " " << q;
      const auto bound = static_cast<double>(std::min(exact * static_cast<long double>(p.n), 1.0L));
      EXPECT_NEAR(failure_bound(p, q), bound, bound * 1e-15 + 1e-100) << p.n << " " << q;
      if (exact > 0) smallest = std::min(smallest, exact);
    }
  }
  EXPECT_LT(smallest, std::ldexp(1.0L, -80));
}

// Limits from the exact binomial tail, at a chance of 1e-6 that any party is above them.
TEST(RandomQuorums, AreGoodAtThePlannedSizeAndSpreadSeatsAndGates) {
  constexpr std::size_t n = 1024;
  const std::size_t q = smallest_quorum_size({n, 102}, 1e-6).value();
  std::size_t most_seats = q;
  while (n * binomial_above(n, static_cast<double>(q) / n, most_seats) > 1e-6) ++most_seats;
  const Circuit circuit = *builtin_circuit("auction", 64);
  const auto within_limits = [&](const Quorums& quorums) {
    const Plan plan(circuit, quorums, Computers::all_quorums);
    const std::size_t wires = (plan.circuit().gates.size() + n - 1) / n + 8;
    for (std::size_t i = 1; i <= n; ++i) {
      if (plan.memberships(PartyId(i)).size() > most_seats ||
          plan.gadget_seats({QuorumId(i), {}}).size() > wires * (1 + max_fan_out))
        return false;
    }
    return true;
  };
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    Stream stream(seed, "test");
    Quorums quorums(n);
    for (Roster& quorum : quorums) quorum = random_quorum(n, q, stream);
    EXPECT_TRUE(spec::build_quorums_accepts(quorums, n, q, corrupt_at_random(n, 102, seed)));
    EXPECT_TRUE(within_limits(quorums));
    for (Roster& quorum : quorums) quorum = random_quorum(n / 2, q, stream);
    EXPECT_FALSE(within_limits(quorums));
  }
}

}  // namespace
}  // namespace qmpc
