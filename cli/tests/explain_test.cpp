// Explained runs, `qmpc show`, and the audit's verdicts as they come.

#include "cli/common/transcript.hpp"
#include "cli/html/sources.hpp"
#include "cli/tests/support.hpp"
#include "properties/audit/audit.hpp"
#include "properties/engine/family.hpp"
#include "runs/examples.hpp"
#include "runs/trials/subjects.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

constexpr const char* silent_dealer =
    "eval --protocol vss-share -n 4 --corrupt-ids 1 --adversary silent ";

TEST(Explained, EachProtocolRunsByItselfAndShowsItsResults) {
  const auto results =
      qmpc("eval --protocol vss-reconst --input 9 --input 1 --json").json().at("results");
  ASSERT_EQ(results.size(), 4U);
  for (const auto& seat : results) EXPECT_EQ(seat.at("values").at(0), "9");
  for (const std::string& protocol : subject_names()) {
    const std::string command = "eval -n 9 --quorum-size 9 --gadget lean --protocol " + protocol;
    EXPECT_TRUE(qmpc(command).status == 0 || qmpc(command + " --network async").status == 0)
        << protocol;
  }
  EXPECT_TRUE(is_refused(qmpc("eval --protocol vs"), "unknown protocol 'vs'"));
  EXPECT_TRUE(is_refused(qmpc("eval"), "circuit is required"));
}

TEST(Explained, ATraceShowsWhatWasDroppedAndDecided) {
  const Outcome outcome = qmpc(std::string(silent_dealer) + "--trace --marked");
  EXPECT_TRUE(outcome.shows("dropped: vss.deal"));
  EXPECT_TRUE(outcome.shows("dealer disqualified: the sharing of P1*"));
  EXPECT_FALSE(outcome.shows("\n  standalone:0"));
  EXPECT_TRUE(
      qmpc("eval --protocol vss-reconst -n 4 --corrupt-ids 1 --adversary wrong-share --trace")
          .shows("honest code: vss.opening"));
  EXPECT_TRUE(is_refused(qmpc(std::string(silent_dealer) + "--marked"), "requires --trace"));
}

// Without twins, each deviation is one changed, dropped or added message. Watching changes nothing.
TEST(Explained, TheMarksAreTheAdversarysDeviations) {
  for (const Network network : {Network::sync, Network::async}) {
    for (const char* adversary : {"none", "silent", "equivocate", "garbage", "unprompted"}) {
      Scenario s =
          Example{.n = 9, .q = 9, .attack = attack_named(adversary), .network = network}.scenario();
      if (network == Network::sync) s.group = 1;
      std::size_t marked = 0;
      cli::Transcript transcript(s.conditions, {}, [&](const cli::Transcript::Line& line) {
        using Mark = cli::Transcript::Mark;
        if (line.mark == Mark::none) return;
        EXPECT_FALSE(s.conditions.honest(line.from.party));
        if (line.mark != Mark::decision) marked += line.to.size();
      });
      World::Probes probes{.tap = std::bind_front(&cli::Transcript::add, &transcript)};
      transcript.attach(probes);
      const std::size_t deviations = check(s, probes).report.deviations.total;
      transcript.finish();
      EXPECT_EQ(marked, deviations) << adversary;
      EXPECT_EQ(check(s).report.deviations.total, deviations) << adversary;
      EXPECT_EQ(marked == 0, adversary == std::string_view("none"));
    }
  }
}

TEST(Explained, ThePageTellsWhoCheatedAndHasTheSimulatorsRun) {
  const std::string path = scratch_path(".html");
  ASSERT_EQ(qmpc(std::string(silent_dealer) + "--html FILE", path).status, 0);
  for (const char* text : {"P1 dropped vss.deal", "dealer disqualified", "<h3>The simulator's run"})
    EXPECT_NE(read_file(path).find(text), std::string::npos) << text;
  ASSERT_EQ(qmpc("eval --protocol ba -n 4 --html FILE", path).status, 0);
  EXPECT_NE(read_file(path).find("No simulator's run is drawn"), std::string::npos);
  ASSERT_EQ(qmpc(std::string(silent_dealer) + "--save FILE", path).status, 0);
  EXPECT_TRUE(is_refused(qmpc("replay FILE --html FILE", path), "would write over"));
}

TEST(Show, KnowsEveryIdAndLeavesNoPartOut) {
  for (const Claim& claim : all_claims()) {
    const auto shown = qmpc("show --json " + claim.id).json();
    ASSERT_EQ(shown.at("parts").size(), claim.parts.size()) << claim.id;
    for (const auto& part : shown.at("parts")) {
      for (const auto& check : part.at("checks")) EXPECT_NE(check.at("code"), "") << check;
    }
  }
  for (const Erratum& erratum : all_errata())
    EXPECT_FALSE(qmpc("show --json " + erratum.id).json().at("statements").empty()) << erratum.id;
  EXPECT_TRUE(qmpc("show vss-views").shows("degree-too-low"));
  EXPECT_TRUE(qmpc("show theorem-1").shows("theorem theorem_1"));
  EXPECT_TRUE(is_refused(qmpc("show protocol-18"), "unknown id"));
}

TEST(Show, PointsAtTheLineOfEachStep) {
  const auto steps = qmpc("show protocol-1 --json").json().at("steps");
  EXPECT_EQ(steps.size(), 12U);
  for (const auto& step : steps) {
    const auto lines =
        split(cli::source_text(step.at("file").get<std::string>()).value_or(""), '\n');
    EXPECT_NE(lines.at(step.at("line").get<std::size_t>() - 1)
                  .find("step " + step.at("step").get<std::string>()),
              std::string_view::npos);
  }
}

TEST(AuditOrder, AVerdictIsShownBeforeTheLastJobIsDone) {
  std::size_t done = 0;
  std::size_t jobs = 0;
  std::vector<std::pair<std::string, std::size_t>> shown;
  static_cast<void>(run_audit(
      {"claim-1", "theorem-3"}, {}, nullptr,
      [&](std::size_t now, std::size_t all) { std::tie(done, jobs) = std::pair(now, all); },
      [&](const Ruling& ruling, const Audit& /*so_far*/) {
        shown.emplace_back(ruling.claim.id, done);
      }));
  ASSERT_GT(jobs, 1U);
  EXPECT_EQ(shown, (decltype(shown){{"theorem-3", 0}, {"claim-1", jobs - 1}}));
}

}  // namespace
}  // namespace qmpc
