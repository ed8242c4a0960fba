#include "properties/audit/audit.hpp"

#include "properties/engine/likely.hpp"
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
  SCOPED_TRACE(replay_command(all_checks()[GetParam()].id, {test_seed()}));
  const Finding finding = all_checks()[GetParam()].run({test_seed()});
  if (finding.skipped) GTEST_SKIP() << finding.summary;
  EXPECT_TRUE(finding.passed) << finding.summary;
  EXPECT_TRUE(no_counterexample({finding.trials, finding.counterexample}));
  EXPECT_GT(finding.trials, 0U);
  EXPECT_FALSE(finding.controls.empty());
  // A part that states no scope of its own takes it from its checks.
  for (const Claim& claim : all_claims()) {
    for (const Part& part : claim.parts) {
      const bool first = part.checks.size() > 1 && part.checks[0].id == all_checks()[GetParam()].id;
      EXPECT_FALSE(first && part.scope.empty() && finding.scope.empty()) << claim.id;
    }
  }
  for (const Control& control : finding.controls)
    EXPECT_TRUE(control.caught) << control.name << ": " << control.how;
}

TEST(WholeAudit, RunsTheChecksOfTheExtensionsToo) {
  const std::vector<Check> whole = checks_for({});
  for (const Check& check : extension_checks())
    EXPECT_EQ(std::ranges::count(whole, check.id, &Check::id), 1) << check.id;
  EXPECT_EQ(checks_for({"theorem-3", "no-crash"}).size(), 1U);
}

class Errata : public testing::TestWithParam<std::size_t> {};
INSTANTIATE_TEST_SUITE_P(All, Errata, testing::Range<std::size_t>(0, all_errata().size()),
                         [](const auto& which) { return test_name(all_errata(), which.param); });

TEST_P(Errata, AreConfirmedAndRepaired) {
  SCOPED_TRACE(replay_command(all_errata()[GetParam()].id, {test_seed()}));
  const Demonstration shown = all_errata()[GetParam()].run({test_seed()});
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

    EXPECT_EQ(claim.checks().empty(), claim.id == "theorem-3") << claim.id;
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
      EXPECT_TRUE(each.part.checked || !each.part.scope.empty());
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
  const Check a{"a", {}};
  const Check b{"b", {}};
  const Check c{"c", {}};
  const auto of = [](Kind kind) { return Erratum{"", "", {}, 0, kind}; };
  const auto claim = [] { return Claim("lemma-0", ""); };
  const auto ruled = [&](const Claim& whole) {
    const Ruling ruling = rule(whole, findings);
    return std::pair(ruling.verdict, ruling.evidence.value());
  };
  EXPECT_EQ(ruled(claim().checked("", "", {a, b}, {of(Kind::remark), of(Kind::typo)})),
            std::pair(Verdict::holds, Evidence::computed));
  EXPECT_EQ(ruled(claim().checked("", "", {c}).checked("", "", {b}, {of(Kind::gap)})),
            std::pair(Verdict::holds_with_repair, Evidence::sampled));
  EXPECT_EQ(ruled(claim().checked("", "", {a}).unchecked("", "", {c})),
            std::pair(Verdict::partly_checked, Evidence::sampled));
  EXPECT_EQ(ruled(claim().checked("", "", {a}).checked("", "", {})).first, Verdict::partly_checked);
}

// A part rests on `direct`, an unchecked one names `nearest`, and none names `block`.
Ruling ruled_with(const std::string& id, const std::function<void(Finding&)>& spoil,
                  bool whole = false) {
  Claim claim =
      Claim("lemma-0", "").checked("", "note", {{"direct", {}}}).supported_by({{"block", {}}});
  if (!whole) claim.unchecked("", "", {{"nearest", {}}});
  std::map<std::string, Finding> findings{
      {"direct", {Evidence::exact, true, "", 2, {}, {{"c", true}}}},
      {"nearest", {Evidence::sampled, true, "", 30, {}, {{"c", true}}}},
      {"block", {Evidence::sampled, true, "", 400, {Ideal::ba}, {{"c", true}}}}};
  findings["direct"].scope = "q = 4";
  spoil(findings[id]);
  return rule(claim, findings);
}

TEST(Rulings, CountAndDescribeOnlyWhatRanForTheirParts) {
  const Ruling good = ruled_with("direct", [](Finding&) {}, true);
  EXPECT_EQ(std::tuple(good.verdict, good.evidence, good.trials, good.controls_caught,
                       good.idealised, good.sound),
            std::tuple(Verdict::holds, Evidence::exact, 2U, 2U, Idealised{Ideal::ba}, true));
  EXPECT_EQ(good.parts[0].part.scope, "note. `direct` ran q = 4");
  EXPECT_EQ(good.parts[0].trials, 2U);
}

TEST(Rulings, APartIsProvedOnlyWithItsTheoremsAndAPassedReplay) {
  const auto ruled = [](const std::function<void(Finding&)>& spoil) {
    Finding replay{Evidence::sampled, true, "", 2, {}, {{"c", true}}};
    replay.theorems = {{"first", "A"}, {"second", "B"}};
    spoil(replay);
    return rule(Claim("lemma-0", "").proved("", "all", {"first", "second"}, {"replay", {}}),
                {{"replay", replay}})
        .parts.at(0);
  };
  const PartRuling good = ruled([](Finding&) {});
  EXPECT_EQ(std::tuple(good.part.checked, good.evidence, good.part.theorems.at("second")),
            std::tuple(true, Evidence::proved, "B"));
  for (const PartRuling& bad : {ruled([](Finding& f) { f.theorems.erase("second"); }),
                                ruled([](Finding& f) { f.fail(Failure::fault, "seat 1 differs"); }),
                                ruled([](Finding& f) { f.controls.front().caught = false; }),
                                ruled([](Finding& f) { f = {.skipped = true}; })}) {
    EXPECT_FALSE(bad.part.checked);
    EXPECT_NE(bad.evidence, Evidence::proved);
    EXPECT_TRUE(bad.part.theorems.empty());
  }
}

TEST(Rulings, OnlyACounterexampleToACheckedPartRefutes) {
  using enum Verdict;
  const std::map<std::string, std::array<Verdict, 3>> by_failure{
      {"direct", {partly_checked, not_checked, refuted}},
      {"nearest", {partly_checked, partly_checked, partly_checked}},
      {"block", {not_checked, not_checked, not_checked}}};
  for (const auto& [id, verdicts] : by_failure) {
    for (std::size_t k = 0; k < verdicts.size(); ++k) {
      const Ruling ruling =
          ruled_with(id, [&](Finding& f) { f.fail(static_cast<Failure>(k), "why"); });
      EXPECT_EQ(ruling.verdict, verdicts.at(k)) << id << k;
      EXPECT_EQ(ruling.parts[0].part.checked, id != "direct");
      EXPECT_FALSE((Audit{{ruling}, {}, {}}.passed()));
    }
    EXPECT_EQ(ruled_with(id, [](Finding& f) { f.controls[0].caught = false; }).verdict,
              verdicts[1]);
  }
}

TEST(Rulings, AnErratumThatIsNotConfirmedFailsTheAudit) {
  Audit audit = audit_without_failures();
  EXPECT_TRUE(audit.passed());
  audit.errata.front().second.confirmed = false;
  EXPECT_FALSE(audit.passed());
}

TEST(Rulings, NoPartIsCheckedOnAStandIn) {
  std::map<std::string, std::map<std::string, bool>> parts;
  for (const Ruling& ruling : audit_without_failures().rulings) {
    for (const PartRuling& each : ruling.parts)
      parts[ruling.claim.id][each.part.claim] = each.part.checked;
    for (const Check& check : extension_checks())
      EXPECT_EQ(std::ranges::count(ruling.claim.checks(), check.id, &Check::id), 0) << check.id;
  }
  for (const char* theorem : {"theorem-1", "theorem-2"})
    EXPECT_FALSE(parts[theorem].at(
        "it does so with the quorums that it builds, for any t within its bound"));
  EXPECT_TRUE(parts["theorem-1"].at("the running time is d polylog(n)"));
  EXPECT_FALSE(parts["lemma-14"].at("the winners are c ln^3 n distinct seats, drawn uniformly"));
}

TEST(Likely, ARareFailureIsReportedAndACommonOneStands) {
  const auto fails_in = [](std::uint32_t percent, std::uint64_t seed) {
    return likely("",
                  [=](const Effort& effort) {
                    Finding finding;
                    finding.require(effort.seed != seed && !Dice(effort.seed).percent(percent),
                                    "unlucky");
                    return finding;
                  })
        .run({seed});
  };
  const Finding rare = fails_in(0, test_seed());
  EXPECT_TRUE(rare.passed);
  EXPECT_NE(rare.summary.find("0 of 12 further"), std::string::npos);
  EXPECT_NE(rare.summary.find("unlucky"), std::string::npos);
  EXPECT_FALSE(fails_in(95, test_seed()).passed);
}

}  // namespace
}  // namespace qmpc
