// Integers, signs, owners and receivers, from the arguments to the outputs.

#include <filesystem>

#include "cli/tests/support.hpp"

namespace qmpc {
namespace {

using Texts = std::vector<std::string>;

constexpr const char* dot_gates = "1 1\n2 1 0 2 4 AMul\n2 1 1 3 5 AMul\n2 1 4 5 6 AAdd\n";

std::string dot_file() { return scratch_file(".dot", std::string("3 7\n4 1 1 1 1\n") + dot_gates); }
std::string vectors_file() {
  return scratch_file(".vectors", std::string("3 7\n2 2 2\n") + dot_gates);
}
std::string division_file() {
  return scratch_file(".div", "2 4\n2 1 1\n2 1 1\n2 1 0 1 2 ADiv\n2 1 0 1 3 AMod\n");
}

Texts outputs_of_eval(const std::string& arguments) {
  const Outcome outcome = qmpc("eval " + arguments + " --json");
  EXPECT_EQ(outcome.status, 0) << arguments << ": " << outcome.err;
  return outcome.status == 0 ? outcome.json().at("outputs").get<Texts>() : Texts();
}

TEST(Integers, AreComputedWithAWidthAndRefusedWithout) {
  const std::string file = division_file() + " --gadget lean";
  EXPECT_EQ(outputs_of_eval(file + " --width 8 --input 200 --input 7"), (Texts{"28", "4"}));
  EXPECT_EQ(outputs_of_eval(file + " --width 4 --signed --input -7 --input=2"),
            (Texts{"-3", "-1"}));
  EXPECT_EQ(outputs_of_eval("sum --width 4 --input 9 --input 8"), Texts{"1"});
  EXPECT_TRUE(is_refused(qmpc("eval " + file), "--width"));
  EXPECT_TRUE(is_refused(qmpc("eval " + file + " --width 65"), "from 1 to 64"));
  EXPECT_TRUE(
      is_refused(qmpc("eval " + file + " --width 8 --input=-7 --input 2"), "needs --signed"));
  EXPECT_TRUE(is_refused(qmpc("eval auction --signed"), "neither --width nor --signed"));
  EXPECT_TRUE(is_refused(
      qmpc("eval FILE --width 8", scratch_file(".pow", "1 3\n2 1 1\n1 1\n2 1 0 1 2 APow")),
      "must be a constant"));
}

TEST(Tables, TakeNegativeValuesAsSpreadsheetsShowThem) {
  for (const char* table : {"party,balance\n1,120\n2,-45\n3,-1000\n",
                            "\xEF\xBB\xBFParty;Balance\r\n;\r\n3;(1.000,00)\r\n2;\xE2\x88\x92"
                            "45,00\r\n1;120\r\n",
                            "-45\n'-1000\n\n120\n"})
    EXPECT_EQ(outputs_of_eval("sum --signed --inputs " + scratch_file(".csv", table)),
              Texts{"-925"});
}

TEST(Owners, APartyMayHaveSeveralInputs) {
  const std::string table =
      " --inputs " + scratch_file(".csv", "party,value\n2,10\n1,2\n2,100\n1,3\n");
  EXPECT_EQ(outputs_of_eval(dot_file() + " --owners 1,1,2,2" + table), Texts{"320"});
  EXPECT_EQ(outputs_of_eval(dot_file() + " --owners 1,2,1,2" + table), Texts{"1006"});
  EXPECT_EQ(outputs_of_eval(vectors_file() + table), Texts{"320"});
  EXPECT_EQ(outputs_of_eval(vectors_file() + " --owners 7,3 --input [2,3] --input [10,100]"),
            Texts{"320"});
  EXPECT_EQ(outputs_of_eval("sum --input 1 --input 2 --input 3"), Texts{"6"});
  EXPECT_TRUE(is_refused(qmpc("eval " + dot_file() + table), "--owners"));
  EXPECT_TRUE(
      is_refused(qmpc("eval " + dot_file() + " --owners 1,1,1,2" + table), "party 2 is repeated"));
  EXPECT_TRUE(is_refused(qmpc("eval " + dot_file() + " --owners 1,2"), "has 2 entries"));
  EXPECT_TRUE(is_refused(qmpc("eval " + dot_file() + " --owners 0,1,1,1"), "no party 0"));
}

TEST(Owners, TheInputsOfOneAreLeftOutTogether) {
  const auto result = qmpc(
                          "eval sum --owners 3,1,3 --input 1 --input 20 --input 300 --corrupt-ids "
                          "3 --adversary silent --json")
                          .json();
  EXPECT_EQ(result.at("effective_inputs"), (Texts{"0", "20", "0"}));
  EXPECT_EQ(result.at("included"), nlohmann::json{1});
  EXPECT_EQ(result.at("included_count"), 1);
  EXPECT_EQ(result.at("match"), true);
}

TEST(Names, ComeFromListsAndJsonInputs) {
  const std::string circuit =
      scratch_file(".txt", "3 7\n2 2 1\n1 1\n2 1 0 3 4 AMul\n2 1 4 1 5 AAdd\n2 1 5 2 6 ASub\n") +
      " --circuit-info " + scratch_file(".info", R"({
    "constants": [{"name": "rate", "value": 12, "address": 3, "width": 1}],
    "inputs": [{"name": "y", "address": 2, "width": 1}, {"name": "x", "address": 0, "width": 2}],
    "outputs": [{"name": "last", "address": 6, "width": 1}, {"name": "early", "address": 4, "width": 1}]})");
  const std::string object = R"({"y": 5, "x": [100, "7"]})";
  std::string utf16 = "\xFF\xFE";
  for (const char c : "\r\n" + object) utf16 += std::string{c, '\0'};
  for (const std::string& text :
       {object, utf16, std::string("name;value\ny;5\nx[1];7\nx[0];100\n")})
    EXPECT_EQ(outputs_of_eval(circuit + " --inputs " + scratch_file(".in", text)),
              (Texts{"1202", "1200"}));
  const Outcome unnamed = qmpc("eval " + circuit + " --input 1 --input 2 --input 3");
  EXPECT_NE(unnamed.err.find("'x[0]' = '1', 'x[1]' = '2', 'y' = '3'"), std::string::npos);
  EXPECT_TRUE(unnamed.shows("early = 12"));
  EXPECT_TRUE(
      is_refused(qmpc("eval " + circuit + " --inputs FILE", scratch_file(".in", R"({"y": 1.5})")),
                 "no whole number"));

  const std::string bits = scratch_file(".txt", "2 6\n1 2\n1 2\n2 1 0 2 4 XOR\n2 1 1 3 5 XOR\n") +
                           " --circuit-info " + scratch_file(".info", R"({
    "constants": [{"name": "k", "value": 2, "address": 2, "width": 2}], "inputs": [{"name": "a", "address": 0, "width": 2}],
    "outputs": [{"name": "b", "address": 4, "width": 2}]})");
  EXPECT_EQ(outputs_of_eval(bits + " --input a=3"), Texts{"1"});
}

TEST(Receivers, GetTheirOutputsInEveryNetworkAndSeatingAndInAReplay) {
  const std::string saved = scratch_path(".json");
  for (const char* setting : {"--gadget paper -n 7", "--gadget lean -n 7 --group 1",
                              "--gadget flat -n 7", "--gadget flat -n 7 --ideal cmpc",
                              "--network async --gadget lean -n 9 --adversary wrong-share",
                              "--network async --gadget flat -n 9 --adversary wrong-share"}) {
    const Outcome outcome = qmpc("eval " + division_file() +
                                 " --width 3 --signed --input=-3 --input 2 --owners 4,4 "
                                 "--reveal-to 3,all --corrupt-ids 6 --json --save " +
                                 saved + " " + setting);
    ASSERT_EQ(outcome.status, 0) << setting << outcome.err;
    EXPECT_EQ(outcome.json().at("outputs"), (Texts{"-1", "-1"})) << setting;
    EXPECT_EQ(outcome.json().at("revealed_to"), (nlohmann::json{3, "all"}));
    EXPECT_GT(outcome.json().at("deviations"), 0);
    EXPECT_TRUE(replays_as(saved, outcome));
  }
  EXPECT_TRUE(is_refused(qmpc("eval sum --reveal-to 1,2"), "has 2 entries"));
  EXPECT_TRUE(is_refused(qmpc("eval sum -n 4 --reveal-to 5"), "no party 5"));
  EXPECT_TRUE(is_refused(qmpc("eval sum --reveal-to me"), "a party or 'all'"));
}

TEST(Receivers, OneWhoseInputIsLeftOutStillGetsItsOutput) {
  const auto result = qmpc(
                          "eval sum -n 9 --corrupt-ids 9 --network async --gadget lean --adversary "
                          "starve --reveal-to 1 --json")
                          .json();
  EXPECT_EQ(result.at("effective_inputs").at(0), "0");
  EXPECT_EQ(result.at("outputs"), result.at("ideal_outputs"));
  EXPECT_EQ(result.at("match"), true);
}

TEST(Saving, RefusesAReadOnlyFileAndFollowsADanglingLink) {
  namespace fs = std::filesystem;
  const std::string target = scratch_path(".target");
  const std::string link = scratch_path(".link");
  fs::remove(target);
  fs::remove(link);
  fs::create_symlink(fs::path(target).filename(), link);
  EXPECT_EQ(qmpc("eval sum -n 4 --save FILE", link).status, 0);
  EXPECT_TRUE(fs::is_symlink(link));
  const std::string before = read_file(target);
  fs::permissions(target, fs::perms::owner_read);
  EXPECT_TRUE(is_refused(qmpc("eval product -n 4 --save FILE", link), "read-only"));
  EXPECT_EQ(read_file(target), before);
}

}  // namespace
}  // namespace qmpc
