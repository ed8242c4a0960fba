// `qmpc test`, and the failures that it saves.

#include <filesystem>

#include "adversaries/recipe.hpp"
#include "cli/tests/support.hpp"
#include "properties/audit/audit.hpp"
#include "properties/engine/test_run.hpp"
#include "runs/formats/scenario_file.hpp"

namespace qmpc {
namespace {

std::string empty_folder() {
  const std::string path = scratch_path("-failures");
  std::filesystem::remove_all(path);
  return path;
}

nlohmann::json first_property(const Outcome& outcome) {
  return outcome.json().at("properties").at(0);
}

TEST(TestCommand, RunsJustTheTrialsAndSizesThatAreAsked) {
  const Outcome outcome =
      qmpc("test mpc-outputs --trials 37 -n 9 --quorum-size 4 --gates 2 --json --failures FILE",
           empty_folder());
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const auto cases = first_property(outcome).at("cases");
  EXPECT_EQ(first_property(outcome).at("trials"), 37);
  EXPECT_EQ(cases.at("parties"), nlohmann::json({{"9", 37}}));
  EXPECT_EQ(cases.at("quorum size"), nlohmann::json({{"4", 37}}));
  EXPECT_EQ(cases.at("gates"), nlohmann::json({{"2", 37}}));
  for (const char* label : {"corrupt seats", "acts", "defences"})
    EXPECT_GT(cases.at(label).size(), 1U) << label;
}

TEST(TestCommand, TheTrialsDoNotDependOnHowTheyAreBatched) {
  const Property property = fitted({Judge::outputs, {{"vss-share"}}, {}}, {});
  TestRun one_by_one;
  for (std::size_t k = 0; k < 100; ++k) {
    Scenario scenario = trial_of(property, 5, k);
    count_trial(one_by_one, scenario, judged(property.judge, scenario));
  }
  EXPECT_EQ(run_trials(property, {.trials = 100}, 5).cases, one_by_one.cases);
  EXPECT_NE(run_trials(property, {.trials = 100}, 6).cases, one_by_one.cases);
}

TEST(TestCommand, TakesStatementsAndPatternsAndSaysWhatItSkips) {
  const std::string folder = empty_folder();
  const auto result =
      qmpc("test reconst-outputs *-reconst-outputs --trials 2 --json --failures FILE", folder)
          .json();
  EXPECT_EQ(result.at("properties").size(), 2U);
  const Outcome outcome =
      qmpc("test lemma-5 --network async --seconds 0.01 --failures FILE", folder);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(outcome.shows("pass async-output-outputs"));
  EXPECT_TRUE(outcome.shows("skip output-outputs: it is of the synchronous protocol"));
  EXPECT_TRUE(qmpc("test silent-quorum --trials 2 --failures FILE", folder).shows("2 seeds"));
}

TEST(TestCommand, RefusesWhatAPropertyCannotTake) {
  for (const auto& [options, reason] : std::vector<std::pair<std::string, std::string>>{
           {"vss-outputs --quorum-size 3", "at least 4 seats"},
           {"vss-outputs --quorum-size 7 -n 6", "needs as many parties"},
           {"vss-outputs --gates 3", "takes no circuit"},
           {"vss-outputs --network async", "of the synchronous protocol"},
           {"vss-outputs --control none", "no control 'none', but one-seat-more"},
           {"vss-outputs --trials 0", "at least 1"},
           {"vss-outputs --seconds -1", "above 0"},
           {"vss-every-tape --quorum-size 7", "every tape"},
           {"mpc-samples --quorum-size 40", "field of at most 31"},
           {"async-mpc-outputs --quorum-size 8", "tolerates no corrupt seat"},
           {"async-mpc-outputs -n 8", "need 9 parties"},
           {"silent-quorum -n 8", "sizes are fixed"},
           {"lemma-15", "no generator"},
           {"nothing-like-it", "no check matches"}})
    EXPECT_TRUE(is_refused(qmpc("test " + options), reason)) << options;
}

TEST(TestCommand, ShrinksSavesAndRunsAFailureFirst) {
  for (const std::string what :
       {"vss-views --control degree-too-low", "vss-outputs --control one-seat-more"}) {
    const std::string folder = empty_folder();
    const std::string command =
        "test " + what + " --quorum-size 7 --trials 100000 --json --failures FILE";
    const Outcome failed = qmpc(command, folder);
    ASSERT_EQ(failed.status, 1) << what;
    const std::string file = first_property(failed).at("file");
    const Scenario small = saved_run_from(read_file(file)).scenario;
    EXPECT_LE(small.conditions.n, 5U) << what;
    EXPECT_LE(moves_of(small.conditions.attack), 2U) << what;
    const Outcome again = qmpc("replay FILE --json", file);
    EXPECT_EQ(again.status, 1) << what;
    EXPECT_EQ(again.json().at("same_messages"), true) << what;

    const auto next_time = first_property(qmpc(command + " --seed 2", folder));
    EXPECT_EQ(next_time.at("saved_failures"), 1);
    EXPECT_EQ(next_time.at("trials"), 0);
    EXPECT_EQ(next_time.at("file"), file);
    // A control's failure is none of the property itself.
    EXPECT_EQ(qmpc("test vss-views vss-outputs --trials 1 --failures FILE", folder).status, 0);
  }
}

TEST(TestCommand, WritesJUnit) {
  const std::string path = scratch_path(".xml");
  const Outcome outcome =
      qmpc("test vss-outputs vss-ev*tape --control one-seat-more --trials 100000 --failures " +
               empty_folder() + " --junit FILE",
           path);
  EXPECT_EQ(outcome.status, 1);
  const std::string xml = read_file(path);
  EXPECT_NE(xml.find(R"(tests="2" failures="1" errors="0" skipped="1")"), std::string::npos) << xml;
  EXPECT_NE(xml.find("<failure message="), std::string::npos);
}

TEST(Shrink, MakesASavedFailureSmallerAndKeepsTheFile) {
  const std::string path = scratch_path(".json");
  const std::string run =
      "eval product -n 12 -t 4 --quorum-size 7 --ideal quorums --gadget lean --adversary silent "
      "--save FILE";
  ASSERT_EQ(qmpc(run + " --beyond-threshold --corrupt-seats 4", path).status, 1);
  const std::string before = read_file(path);
  const std::string small = scratch_path(".small.json");
  EXPECT_EQ(qmpc("replay FILE --shrink --save " + small, path).status, 1);
  const Scenario shrunken = saved_run_from(read_file(small)).scenario;
  EXPECT_LE(shrunken.conditions.n, 5U);
  EXPECT_LE(shrunken.circuit.gates.size(), 2U);
  EXPECT_TRUE(is_refused(qmpc("replay FILE --shrink --save FILE", path), "write over"));
  EXPECT_EQ(read_file(path), before);
  ASSERT_EQ(qmpc("eval sum -n 4 --save FILE", path).status, 0);
  EXPECT_TRUE(is_refused(qmpc("replay FILE --shrink", path), "this one does not"));
}

}  // namespace
}  // namespace qmpc
