#include "impl/runtime/circuits/builtins.hpp"
#include "properties/costs/estimate.hpp"
#include "properties/costs/sweep.hpp"
#include "properties/engine/tests/support.hpp"
#include "runs/evaluation.hpp"

namespace qmpc {

namespace {

TEST(Profile, TheClosedFormsAreThoseOfTheCircuits) {
  for (std::size_t n = 4; n < 70; ++n) {
    ASSERT_TRUE(Profile::of_tournament(n, false) == Profile::of(*builtin_circuit("sum", n), n))
        << n;
    ASSERT_TRUE(Profile::of_tournament(n, true) == Profile::of(*builtin_circuit("product", n), n))
        << n;
    for (const std::size_t gates : {std::size_t{6}, 2 * n + 1, 6 * n})
      ASSERT_TRUE(Profile::of_layers(n, gates, 3) == Profile::of(layered_circuit(n, gates, 3), n))
          << n;
  }
  EXPECT_TRUE(refuses([] { validate_layers(4, 25, 3, Seating::lean); }, "from 6 to 24 gates"));
}

TEST(CostModel, TheFlatSeatingNeedsNoLayoutForItsMaxima) {
  const Circuit circuit{
      Domain::bits, {1, 1, 200, 3}, {{0, 0, 0, 1, WireId(0), WireId(2)}}, {{WireId(205)}}};
  Scenario s = SweepPoint{.n = 9, .seating = Seating::flat}.scenario();
  s.circuit = circuit;
  s.inputs = random_inputs(circuit, Field(), 1);
  const RunReport run = evaluate(s).report;
  const Costs measured = costs_of(run.meter, {}, run.cost.latency);
  const Costs predicted = predict_costs(Profile::of(circuit, 9), 9, 9, Seating::flat);
  ASSERT_EQ(measured.size(), predicted.size());
  for (std::size_t k = 0; k < measured.size(); ++k) {
    for (const auto& [name, measure] : measures) {
      EXPECT_EQ(*measured[k].max.*measure, *predicted[k].max.*measure) << name;
      EXPECT_DOUBLE_EQ(measured[k].mean.*measure, predicted[k].mean.*measure) << name;
    }
  }
}

TEST(CostModel, EveryStagesMeanIsNearARuns) {
  for (const std::size_t n : {255U, 256U, 391U}) {
    const SweepResult result = sweep({{.circuit = "sum", .n = n}}, 100).front();
    const Costs means = predict_costs(Profile::of_tournament(n, false), n, 4, Seating::lean);
    ASSERT_EQ(result.measured.size(), means.size());
    for (std::size_t k = 0; k < means.size(); ++k) {
      // Q_1 reports to itself, which the means do not know.
      const double slack = means[k].stage == Stage::report ? 0.34 : 0.006;
      EXPECT_NEAR(means[k].mean.bytes / result.measured[k].mean.bytes, 1, slack) << n << " " << k;
      EXPECT_EQ(means[k].latency, result.measured[k].latency);
    }
  }
}

TEST(Estimate, MemoryFollowsTheGroups) {
  const Profile sum = Profile::of_tournament(1024, false);
  RunShape shape{.n = 1024, .t = 102, .q = 43};
  const double grouped = estimate(sum, shape).bytes;
  shape.group = 0;
  EXPECT_GT(estimate(sum, shape).bytes, 20 * grouped);
  EXPECT_EQ(duration_text(3 * 3600), "3 hours");
  EXPECT_EQ(memory_text(1.5 * (1U << 30U)), "1.5 GiB");
}

}  // namespace

}  // namespace qmpc
