#include "cli/tests/support.hpp"

namespace qmpc {
namespace {

using nlohmann::json;

TEST(Eval, ReportsEveryKeyOfTheContract) {
  const Outcome outcome = qmpc(
      "eval sum --input 1 --input 0x10 --input 300 --input 4000 --input 5 --corrupt-ids 5 "
      "--adversary silent --ideal quorums,ba --json");
  ASSERT_EQ(outcome.status, 0);
  const json result = outcome.json();
  const json expected =
      json::parse(R"({"outputs": ["4317"], "ideal_outputs": ["4317"], "match": true,
    "effective_inputs": ["1", "16", "300", "4000", "0"], "included": [1, 2, 3, 4],
    "included_count": 4, "quorum_size": 4, "bad_quorums": 0, "corrupt": [5],
    "idealised": ["quorums", "ba"]})");
  for (const auto& [key, value] : expected.items()) EXPECT_EQ(result.at(key), value) << key;
  EXPECT_GT(result.at("deviations"), 0);
  EXPECT_EQ(result.at("caught").at(0).at("party"), 5);
  for (const char* key : {"elements_max", "elements_mean", "bytes_max", "bytes_mean",
                          "messages_max", "received_max", "messages_total", "latency"}) {
    EXPECT_GT(result.at("cost").at(key), 0) << key;
  }
}

TEST(Eval, ShowsATableAndNamesWhatIsIdealised) {
  const std::string bids = scratch_file(".txt", "17\r\n\n200\n 90 \n200");
  const Outcome lean = qmpc("eval auction --inputs FILE --gadget lean --ideal quorums", bids);
  EXPECT_TRUE(lean.shows("real outputs    2 200\nideal outputs   2 200\nmatch           yes\n"));
  EXPECT_TRUE(lean.shows("idealised       quorums\n"));
  EXPECT_TRUE(qmpc("eval sum -n 4 --gadget flat").shows("idealised       nothing\n"));
  EXPECT_TRUE(
      qmpc("eval sum -n 4 -t 1 --adversary wrong-product").shows("found nothing to attack"));
}

TEST(Eval, RunsTheLinearCmpcInEachSeatingAndReplaysIt) {
  const std::string path = scratch_file(".json", "");
  const std::string run = "eval product --input 2 --input 3 --input 5 --input 7 -n 4 --json ";
  EXPECT_EQ(qmpc(run).json().at("cmpc"), "bgw");
  for (const char* gadget : {"paper", "lean", "flat", "committee"}) {
    const json result = qmpc(run +
                                 "--cmpc linear --corrupt-ids 1 --adversary wrong-product "
                                 "--save FILE --gadget " +
                                 gadget,
                             path)
                            .json();
    EXPECT_EQ(result.at("outputs"), json{"210"}) << gadget;
    EXPECT_EQ(result.at("caught").at(0).at("party"), 1) << gadget;
    const json again = qmpc("replay FILE --json", path).json();
    EXPECT_EQ(again.at("cmpc"), "linear");
    EXPECT_EQ(again.at("same_messages"), true);
  }
  EXPECT_TRUE(qmpc("eval sum -n 20 -t 2 --gadget committee").shows("the first 7 compute"));
  EXPECT_TRUE(is_refused(qmpc("eval sum -n 8 --gadget flat --cmpc linear --field 11"), "above 16"));
}

TEST(Eval, ReadsCircuitFilesInEitherBitOrder) {
  const std::string first_wire = scratch_file(".txt", "1 4\n1 3\n1 1\n1 1 0 3 EQW\n");
  EXPECT_EQ(qmpc("eval FILE --input 4 --json", first_wire).json().at("outputs"), json{"0"});
  EXPECT_EQ(qmpc("eval FILE --input 4 --bit-order msb --json", first_wire).json().at("outputs"),
            json{"1"});
}

TEST(Eval, TheSeedFixesTheRun) {
  const std::string command = "eval product -n 7 -t 2 --gadget lean --json --seed ";
  EXPECT_EQ(qmpc(command + "10").out, qmpc(command + "010").out);
  EXPECT_NE(qmpc(command + "10").json().at("inputs"), qmpc(command + "11").json().at("inputs"));
}

TEST(Eval, FailsWithStatusOneWhenBadQuorumsBreakIt) {
  const Outcome outcome = qmpc(
      "eval product -n 7 -t 2 --quorum-size 4 --corrupt-seats 2 --ideal quorums --beyond-threshold "
      "--adversary "
      "wrong-share --json");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.json().at("match"), false);
  EXPECT_EQ(outcome.json().at("bad_quorums"), 7);
}

TEST(Eval, LeavesStarvedInputsOutOfAnAsynchronousRunAndReplaysIt) {
  const std::string path = scratch_path(".json");
  const Outcome outcome = qmpc(
      "eval sum -n 9 --corrupt-ids 4 --network async --gadget lean --adversary starve --json "
      "--save FILE",
      path);
  ASSERT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.json().at("quorum_size"), 9);
  EXPECT_EQ(outcome.json().at("included"), (json{2, 3, 4, 5, 6, 7, 8, 9}));
  EXPECT_EQ(outcome.json().at("included_count"), 8);
  EXPECT_EQ(outcome.json().at("effective_inputs").at(0), "0");
  EXPECT_TRUE(replays_as(path, outcome));
  EXPECT_TRUE(
      is_refused(qmpc("eval sum -n 16 -t 2 --network async"), "Theorem 2, which needs t < n/8"));
}

TEST(Eval, HasAnIdealCoinOnlyWhereAbaRuns) {
  const std::string run = "eval sum -n 9 -t 1 --gadget flat --ideal coin --json --network ";
  const nlohmann::json asynchronous = qmpc(run + "async").json();
  EXPECT_EQ(asynchronous.at("idealised"), nlohmann::json::array({"coin"}));
  EXPECT_EQ(asynchronous.at("match"), true);
  EXPECT_TRUE(qmpc(run + "sync").json().at("idealised").empty());
}

TEST(Eval, RefusesBadUsageWithTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "name a subcommand"},
      {"eval", "circuit is required"},
      {"eval mean", "neither a file nor a built-in"},
      {"eval /", "cannot read /"},
      {"eval sum --field 91", "91 is not a prime"},
      {"eval sum --field 11", "too small: 12 seats"},
      {"eval sum --field 13 --gadget flat", "too small: 16 seats"},
      {"eval sum -n 3", "from 4 to"},
      {"eval sum -n 99999999999", "from 4 to"},
      {"eval sum -n -5", "not a whole number"},
      {"eval sum -n 9 -t 3", "needs t < n/3"},
      {"eval sum -n 9 -t 9 --beyond-threshold", "no honest one"},
      {"eval sum -n 30 -t 15 --beyond-threshold", "no quorum size"},
      {"eval sum --quorum-size 3", "at least 4 seats"},
      {"eval sum --quorum-size 17", "needs as many parties"},
      {"eval sum -t 2 --quorum-size 4 --corrupt-seats 2 --ideal quorums",
       "at most 1 corrupt seats"},
      {"eval sum --corrupt-seats 1", "needs --ideal quorums"},
      {"eval sum --corrupt-ids 3,17", "no party 17"},
      {"eval sum --corrupt-ids 3,3", "lists 3 twice"},
      {"eval sum --corrupt-ids 3 -t 1", "excludes"},
      {"eval sum --adversary kind", "unknown adversary 'kind'"},
      {"eval sum --gadget round", "unknown gadget 'round'"},
      {"eval sum --ideal dice", "unknown part to idealise 'dice'"},
      {"eval sum -n 5 --input 1", "5 input values, but 1 were given"},
      {"eval auction -n 4 --input 1 --input 256", "input 2: 256 does not fit in 8 bits"},
      {"eval sum --save /no/such/folder/run.json", "cannot write /no/such/folder/run.json"},
  };
  for (const auto& [command, cause] : cases)
    EXPECT_TRUE(is_refused(qmpc(command), cause)) << command;
  const std::string broken = scratch_file(".txt", "1 3\n2 1 1\n1 1\n2 1 0 1 2 MAYBE\n");
  EXPECT_TRUE(
      is_refused(qmpc("eval FILE", broken), broken + ": line 4: unknown operation 'MAYBE'"));
}

TEST(List, NamesWhatTheContractPromises) {
  const json listed = qmpc("list --json").json();
  for (const char* name :
       {"none", "silent", "random", "equivocate", "bad-dealer", "wrong-product", "non-bit"}) {
    EXPECT_EQ(std::ranges::count(listed.at("adversaries"), json(name)), 1) << name;
  }
  EXPECT_EQ(listed.at("circuits"), (json{"sum", "product", "auction", "double-auction"}));
  EXPECT_EQ(qmpc("eval --help").status, 0);
}

TEST(Eval, RunsEitherScheduleAndSavesWhich) {
  const std::string run = "eval product -n 7 -t 1 --quorum-size 4 --ideal quorums --json";
  const auto pipelined = qmpc(run).json();
  const std::string file = scratch_path(".json");
  const Outcome printed = qmpc(run + " --schedule printed --save FILE", file);
  EXPECT_EQ(pipelined.at("schedule"), "pipelined");
  EXPECT_EQ(printed.json().at("schedule"), "printed");
  EXPECT_TRUE(printed.json().at("match") && printed.json().at("deviations") > 0);
  EXPECT_GT(printed.json().at("cost").at("latency"), pipelined.at("cost").at("latency"));
  EXPECT_TRUE(replays_as(file, printed));
  EXPECT_TRUE(qmpc(run + " --gadget flat").json().at("schedule").is_null());
  EXPECT_TRUE(is_refused(qmpc(run + " --schedule printed --gadget flat"), "is Protocol 1"));
  EXPECT_TRUE(is_refused(qmpc(run + " --schedule fast"), "choose from pipelined, printed"));
}

}  // namespace
}  // namespace qmpc
