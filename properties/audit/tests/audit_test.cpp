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
  }
  EXPECT_EQ(ids, expected);
}

// As if every check had passed.
Audit audit_without_failures() {
  Audit audit;
  for (const Check& check : all_checks()) audit.findings[check.id] = {};
  for (const Claim& claim : all_claims()) audit.rulings.push_back(rule(claim, audit.findings));
  for (const Erratum& erratum : all_errata())
    audit.errata.emplace_back(erratum, Demonstration{true, "", true, ""});
  return audit;
}

TEST(Registry, EachVerdictFollowsFromItsParts) {
  std::set<std::string> repairs;
  for (const Ruling& ruling : audit_without_failures().rulings) {
    SCOPED_TRACE(ruling.claim.id);
    ASSERT_FALSE(ruling.parts.empty());
    bool whole = true;
    bool repaired = false;
    for (const PartRuling& each : ruling.parts) {
      EXPECT_FALSE(each.part.scope.empty());
      EXPECT_TRUE(!each.part.checked || !each.checks.empty());
      whole = whole && each.part.checked;
      repaired = repaired || !each.repairs.empty();
      repairs.insert(each.repairs.begin(), each.repairs.end());
    }
    const Verdict if_whole = repaired ? Verdict::holds_with_repair : Verdict::holds;
    const Verdict otherwise =
        ruling.claim.id == "theorem-3" ? Verdict::cited : Verdict::partly_checked;
    EXPECT_EQ(ruling.verdict, whole ? if_whole : otherwise);
  }
  for (const Erratum& erratum : all_errata()) {
    EXPECT_EQ(repairs.contains(erratum.id), erratum.kind <= Kind::gap) << erratum.id;
    EXPECT_EQ(erratum.headline.empty(), erratum.kind != Kind::error) << erratum.id;
  }
}

TEST(Rulings, NameTheWeakestEvidenceAndCountOnlyErrorsAndGaps) {
  const std::map<std::string, Finding> findings{
      {"a", {Evidence::proved}}, {"b", {Evidence::computed}}, {"c", {Evidence::sampled}}};
  const auto ruled = [&](std::vector<Part> parts) {
    const Ruling ruling =
        rule({"lemma-0", "", {{"a", {}}, {"b", {}}, {"c", {}}}, std::move(parts)}, findings);
    return std::pair(ruling.verdict, ruling.evidence.value());
  };
  EXPECT_EQ(ruled({checked("", "", "a b quorum-size gadget-union")}),
            std::pair(Verdict::holds, Evidence::computed));
  EXPECT_EQ(ruled({checked("", "", "c"), checked("", "", "b receive-rule")}),
            std::pair(Verdict::holds_with_repair, Evidence::sampled));
  EXPECT_EQ(ruled({checked("", "", "a"), unchecked("", "", "c")}),
            std::pair(Verdict::partly_checked, Evidence::sampled));
  EXPECT_EQ(ruled({checked("", "", "a"), checked("", "", "")}).first, Verdict::partly_checked);
}

TEST(Rulings, FollowTheFindings) {
  const Claim claim{"lemma-0", "", {{"a", {}}, {"b", {}}}, {checked("", "", "a")}};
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
