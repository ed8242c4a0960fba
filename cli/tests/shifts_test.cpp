// Quorums by shifts as a user meets them, and the hashed ones of older scenarios.

#include "impl/paper/quorums/shifts.hpp"

#include "cli/tests/support.hpp"
#include "properties/engine/proofs.hpp"
#include "runs/formats/request.hpp"
#include "runs/quorum_building.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

using IdLists = std::vector<std::vector<std::size_t>>;

IdLists ids_of(const Quorums& quorums) {
  IdLists lists;
  for (const Roster& quorum : quorums) {
    std::vector<std::size_t>& ids = lists.emplace_back();
    for (const PartyId party : quorum) ids.push_back(party.value());
  }
  return lists;
}

bool each_is_the_last_moved_by_one(const IdLists& quorums) {
  const std::size_t n = quorums.size();
  const auto next = [&](std::size_t id) { return id % n + 1; };
  for (std::size_t i = 0; i < n; ++i) {
    if (!std::ranges::equal(quorums[i], quorums[(i + 1) % n], {}, next)) return false;
  }
  return n > 0;
}

TEST(Shifts, AreWhatEveryKindOfBuildQuorumsGives) {
  for (const char* options : {"", "--network async", "--sizes scaled", "--sizes printed"}) {
    const std::string command = fmt::format(
        "quorums -n 24 -t 2 --quorum-size 17 --seed {} --json {}", test_seed(), options);
    const auto result = qmpc(command).json();
    EXPECT_TRUE(each_is_the_last_moved_by_one(result.at("quorums"))) << options;
    EXPECT_EQ(result.at("seats_max"), 17) << options;
  }
  EXPECT_FALSE(each_is_the_last_moved_by_one(
      ids_of(quorums_from(Derivation::hashed, {Element{test_seed()}}, 24, 17))));
}

TEST(Shifts, ConsecutiveNumbersSpellEachChoiceOnce) {
  constexpr std::size_t choices = std::size_t{7} * 6 * 5 * 4;
  const Element high{Stream(test_seed(), "test").below(default_prime)};
  std::set<Roster> seen;
  for (std::uint64_t low = 0; low <= choices; ++low) {
    const Roster first = Shifts({{low}, high}, 7, 4).members(QuorumId(1));
    EXPECT_EQ(PartySet(first.begin(), first.end()).size(), 4U);
    EXPECT_EQ(seen.insert(first).second, low < choices);
  }
}

TEST(Shifts, HashedQuorumsAreThoseThatRelease2Printed) {
  const std::string table = read_file(QMPC_SOURCE_DIR "/cli/tests/release-0.2.0/results.tsv");
  std::size_t compared = 0;
  for (const std::string_view line : split(table, '\n')) {
    if (!line.starts_with("quorums ")) continue;
    const auto then = nlohmann::json::parse(split(line, '\t').at(1));
    Request request;
    request.corrupt_ids = then.at("corrupt").get<std::vector<std::size_t>>();
    request.adversary = then.at("adversary").get<std::string>();
    request.sizes = then.at("sizes").get<std::string>();
    Conditions c = conditions_from(request, then.at("parties"), Threshold::quorums);
    const std::size_t q = then.at("quorum_size");
    for (const Derivation derivation : {Derivation::hashed, Derivation::shifts}) {
      c.derivation = derivation;
      const Values string = build_quorums(c, blueprint_of(c, 1), {}, q).string.value();
      EXPECT_EQ(
          ids_of(quorums_from(derivation, string, c.n, q)) == then.at("quorums").get<IdLists>(),
          derivation == Derivation::hashed);
    }
    ++compared;
  }
  EXPECT_EQ(compared, 2U);
}

TEST(Shifts, ANewScenarioNamesThemAndAnOldOneStaysHashed) {
  const std::string path = scratch_path(".json");
  const Outcome saved = qmpc("eval sum -n 12 -t 1 --gadget lean --json --save FILE", path);
  auto file = nlohmann::json::parse(read_file(path));
  EXPECT_EQ(file.at("version"), 4);
  EXPECT_EQ(file.at("derivation"), "shifts");
  EXPECT_TRUE(replays_as(path, saved));

  file["derivation"] = "lottery";
  write_file(path, file.dump());
  EXPECT_TRUE(is_refused(qmpc("replay FILE", path), "unknown derivation 'lottery'"));

  file.erase("derivation");
  for (const int version : {1, 2, 3}) {
    file["version"] = version;
    const Scenario old = saved_run_from(file.dump()).scenario;
    EXPECT_EQ(old.conditions.derivation, Derivation::hashed);
    const std::string again = scenario_to_text(old);
    EXPECT_EQ(nlohmann::json::parse(again).at("version"), 2);
    EXPECT_EQ(saved_run_from(again).scenario, old);
  }
  write_file(path, file.dump());
  const auto replayed = qmpc("replay FILE --json", path).json();
  EXPECT_EQ(replayed.at("match"), true);
  EXPECT_EQ(replayed.at("same_messages"), false);
}

TEST(Shifts, PlanPrintsTheBoundOfTheTheorem) {
  const Proofs* proofs = Proofs::find();
  if (proofs == nullptr) GTEST_SKIP() << "this build has not checked the proofs";
  for (const char* network : {"sync", "async"}) {
    const auto plan = qmpc(std::string("plan -n 1024 -t 51 --json --network ") + network).json();
    const std::size_t f = plan.at("tolerated");
    const auto model = [&](std::size_t tolerated) {
      const std::string question =
          fmt::format("bound 1024 51 {} {}", plan.at("quorum_size").dump(), tolerated);
      return std::strtod(proofs->ask("quorums-replayer", question).c_str(), nullptr);
    };
    EXPECT_DOUBLE_EQ(plan.at("failure_bound"), model(f));
    EXPECT_GT(plan.at("failure_bound"), model(f + 1));
  }
}

}  // namespace
}  // namespace qmpc
