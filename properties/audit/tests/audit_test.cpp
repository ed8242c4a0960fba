#include "properties/audit/audit.hpp"

#include "properties/engine/tests/support.hpp"

namespace qmpc {
namespace {

template <class Item>
std::string test_name(const std::vector<Item>& items, std::size_t index) {
  std::string name = items[index].id;
  std::ranges::replace(name, '-', '_');
  return name;
}

class Checks : public testing::TestWithParam<std::size_t> {};
INSTANTIATE_TEST_SUITE_P(All, Checks, testing::Range<std::size_t>(0, all_checks().size()),
                         [](const auto& which) { return test_name(all_checks(), which.param); });

TEST_P(Checks, PassAndCatchTheirControls) {
  const Finding finding = all_checks()[GetParam()].run({});
  EXPECT_TRUE(finding.passed) << finding.summary;
  EXPECT_TRUE(no_counterexample({finding.trials, finding.counterexample}));
  EXPECT_GT(finding.trials, 0U);
  EXPECT_FALSE(finding.controls.empty());
  for (const Control& control : finding.controls)
    EXPECT_TRUE(control.caught) << control.name << ": " << control.how;
}

class Errata : public testing::TestWithParam<std::size_t> {};
INSTANTIATE_TEST_SUITE_P(All, Errata, testing::Range<std::size_t>(0, all_errata().size()),
                         [](const auto& which) { return test_name(all_errata(), which.param); });

TEST_P(Errata, AreConfirmedAndRepaired) {
  const Demonstration shown = all_errata()[GetParam()].run({});
  EXPECT_TRUE(shown.confirmed) << shown.as_printed;
  EXPECT_TRUE(shown.repair_holds) << shown.repaired;
}

TEST(Registry, ListsEveryNumberedStatement) {
  std::set<std::string> expected;
  for (const auto& [kind, count] :
       {std::pair("theorem", 7), {"lemma", 20}, {"corollary", 3}, {"claim", 3}}) {
    for (int i = 1; i <= count; ++i) expected.insert(kind + ("-" + std::to_string(i)));
  }
  std::set<std::string> ids;

  for (const Claim& claim : all_claims()) {
    ids.insert(claim.id);

    EXPECT_EQ(claim.checks.empty(), claim.id == "theorem-3") << claim.id;
    EXPECT_EQ(claim.if_checks_pass >= Verdict::cited, claim.id == "theorem-3") << claim.id;
  }
  EXPECT_EQ(ids, expected);
}

TEST(Rulings, FollowTheFindings) {
  const Claim claim{"lemma-0", "", {{"a", {}}, {"b", {}}}, Verdict::holds};
  std::map<std::string, Finding> findings{{"a", {Evidence::exact, true, "", 2, {}, {{"c", true}}}},
                                          {"b", {Evidence::sampled, true, "", 3, {Ideal::ba}}}};
  const Ruling good = rule(claim, findings);
  EXPECT_EQ(std::tuple(good.verdict, good.evidence, good.trials, good.controls_caught,
                       good.idealised, good.sound),
            std::tuple(Verdict::holds, Evidence::exact, 5U, 1U, Idealised{Ideal::ba}, true));
  findings["a"].controls[0].caught = false;
  EXPECT_EQ(rule(claim, findings).verdict, Verdict::not_checked);
  EXPECT_FALSE((Audit{{rule(claim, findings)}, {}, {}}.passed()));
  findings["b"].passed = false;
  EXPECT_EQ(rule(claim, findings).verdict, Verdict::refuted);
}

}  // namespace
}  // namespace qmpc
