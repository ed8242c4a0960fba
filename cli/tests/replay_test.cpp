#include "cli/tests/support.hpp"
#include "properties/engine/correctness.hpp"
#include "properties/engine/proofs.hpp"
#include "properties/engine/view_check.hpp"
#include "runs/examples.hpp"

namespace qmpc {
namespace {

TEST(Replay, RepeatsASavedRunExactly) {
  const std::string path = scratch_path(".json");
  const Outcome saved = qmpc(
      "eval auction -n 5 -t 1 --gadget lean --seed 18446744073709551615 --json --save FILE", path);
  ASSERT_EQ(saved.status, 0);
  EXPECT_TRUE(replays_as(path, saved));
  std::string text = read_file(path);
  write_file(path, text.replace(text.find("615"), 3, "614"));
  EXPECT_EQ(qmpc("replay FILE --json", path).json().at("same_messages"), false);
}

TEST(Replay, HoldsARunToTheModelOrSaysWhyNot) {
  const std::string path = scratch_path(".json");
  Example example{.subject = "gen-rand", .attack = attack_named("bad-dealer")};
  write_file(path, scenario_to_text(example.scenario()));
  const Outcome outcome = qmpc("replay FILE --model --json", path);
  if (Proofs::find() == nullptr) {
    EXPECT_TRUE(is_refused(outcome, "./check proofs"));
    return;
  }
  ASSERT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.json().at("model").at("same"), true);
  example.subject = "gadget";
  write_file(path, scenario_to_text(example.scenario()));
  EXPECT_TRUE(is_refused(qmpc("replay FILE --model", path), "no subject 'gadget'"));

  // A whole run, with the quorums that it builds.
  ASSERT_EQ(
      qmpc("eval product -n 5 -t 1 --quorum-size 4 --adversary random --save FILE", path).status,
      0);
  EXPECT_EQ(qmpc("replay FILE --model --json", path).json().at("model").at("same"), true);
  ASSERT_EQ(qmpc("eval auction -n 4 --gadget lean --save FILE", path).status, 0);
  EXPECT_TRUE(is_refused(qmpc("replay FILE --model", path), "arithmetic circuits"));
}

TEST(Replay, EveryGeneratedScenarioSurvivesItsFile) {
  const Family family{.seatings = {Seating::paper, Seating::lean, Seating::flat},
                      .hybrids = true,
                      .private_outputs = true};
  EXPECT_TRUE(no_counterexample(search(family, 100, 1, [](const Scenario& s) {
    return saved_run_from(scenario_to_text(s)).scenario == s;
  })));
}

TEST(Replay, RepeatsTheFailureOfAProperty) {
  const Search broken = break_family({"vss-share"}, 400, 1);
  const Outcome outcome =
      qmpc("replay FILE", scratch_file(".json", scenario_to_text(broken.counterexample.value())));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(outcome.shows("the functionality cannot give these honest outputs"));
  EXPECT_TRUE(outcome.shows("where the functionality gives"));
}

// With f + 1 corrupt seats that only watch, the outputs are right and the input shows.
TEST(Replay, RepeatsAFailedComparisonOfViews) {
  ViewCheck check(Evidence::exact, {test_seed()});
  Scenario overrun = check.scenario_of({.subject = "input", .corrupt = {3, 4}});
  overrun.corrupt_seats = 2;
  const Finding finding = check.against(overrun, "two seats").done();
  ASSERT_TRUE(finding.failed_as(Failure::counterexample));
  const std::string text = record(finding.counterexample.value());
  EXPECT_EQ(saved_run_from(text).scenario, finding.counterexample);
  EXPECT_NE(text.find("\"version\": 3"), std::string::npos);
  const Outcome outcome = qmpc("replay FILE --json", scratch_file(".json", text));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.json().at("match"), false);
  EXPECT_EQ(outcome.json().at("views").at("outcome"), "different");
  EXPECT_EQ("q = 4, two seats: " + outcome.json().at("views").at("detail").get<std::string>(),
            finding.summary);
}

TEST(Replay, TracesEveryMessage) {
  const std::string path =
      scratch_file(".json", scenario_to_text(Example{.subject = "vss-reconst"}.scenario()));
  const Outcome outcome = qmpc("replay FILE --trace --json", path);
  EXPECT_EQ(outcome.json().at("match"), true);
  EXPECT_NE(outcome.err.find("round 0\n"), std::string::npos);
  EXPECT_NE(outcome.err.find("P4*["), std::string::npos);
  EXPECT_NE(outcome.err.find("vss.opening{shares("), std::string::npos);
  EXPECT_TRUE(outcome.err.ends_with("15 of 15 messages shown\n"));
  EXPECT_TRUE(qmpc("replay FILE --trace --party 1", path).shows("7 of 15 messages shown"));
}

TEST(Replay, TracesOneInstance) {
  const std::string path = scratch_file(".json", scenario_to_text(Example().scenario()));
  const Outcome outcome = qmpc("replay FILE --trace --instance input:2,delivery", path);
  EXPECT_TRUE(outcome.shows(" input:2 ") && outcome.shows(" delivery:3 "));
  EXPECT_FALSE(outcome.shows(" input:1 ") || outcome.shows(" gate:1 "));
  EXPECT_TRUE(
      is_refused(qmpc("replay FILE --trace --instance gates", path), "unknown stage 'gates'"));
  EXPECT_TRUE(is_refused(qmpc("replay FILE --trace --instance gate:x", path), "such as gate:3"));
  EXPECT_TRUE(is_refused(qmpc("replay FILE --trace --party 5", path), "no party 5"));
}

TEST(Replay, RefusesDamagedFilesWithTheCause) {
  const std::string good = scenario_to_text(Example{.schedule = Schedule::pipelined}.scenario());
  const std::vector<std::array<std::string, 3>> cases{
      {"\"version\": 2", "\"version\": 99", "format version 99"},
      {"qmpc-scenario", "other", "not a qmpc scenario"},
      {"\"parties\": 4", "\"parties\": -4", "expected a whole number"},
      {"\"parties\": 4", "\"people\": 4", "key 'parties' not found"},
      {"\"corrupt\": [4]", "\"corrupt\": [5]", "no party 5"},
      {R"("seed": "1")", R"("seed": "1x")", "'1x' is not a whole number"},
      {R"("subject": "mpc")", R"("subject": "lottery")", "unknown subject 'lottery'"},
      {"\"outputs\":[[2]]", "\"outputs\":[[3]]", "wire 3 is read before"},
      {"\"corrupt_seats\": 1", "\"corrupt_seats\": 4", "no honest one"},
      {"\n}", "", "line "},
  };
  for (const auto& [from, to, cause] : cases) {
    std::string text = good;
    text.replace(text.find(from), from.size(), to);
    EXPECT_TRUE(is_refused(qmpc("replay FILE", scratch_file(".json", text)), cause));
  }
}

}  // namespace
}  // namespace qmpc
