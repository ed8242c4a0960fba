#include <gtest/gtest.h>

#include "runs/examples.hpp"
#include "runs/trials/subjects.hpp"

namespace qmpc {
namespace {

TEST(Meter, TrafficToTheTrustedPartyIsNotCounted) {
  Scenario scenario = Example{.subject = "gen-rand"}.scenario();
  EXPECT_GT(check(scenario).report.cost.messages_total, 0U);
  scenario.conditions.idealised.insert(Ideal::vss);
  EXPECT_EQ(check(scenario).report.cost.messages_total, 0U);
}

TEST(Meter, TheMeterCountsWhatAnOpeningSends) {
  const Cost cost = check(Example{.subject = "vss-reconst"}.scenario()).report.cost;
  const std::size_t bytes = 3 * (Envelope::header_bytes + Payload::header_bytes + 8 + 1);
  EXPECT_EQ(cost, (Cost{3, 3, bytes, bytes, 3, 3, 9, 1, 3, 6, 6, 3, 3}));
}

}  // namespace
}  // namespace qmpc
