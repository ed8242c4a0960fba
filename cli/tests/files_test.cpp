#include <filesystem>

#include "cli/tests/support.hpp"

namespace qmpc {

namespace {

using nlohmann::json;

// (b + a, a * 3), as circom-2-arithc writes it.
std::string named_command(
    const std::string& info = R"({"input_name_to_wire_index": {"a": 1, "b": 0},
    "constants": {"c": {"value": "3", "wire_index": 2}}, "output_name_to_wire_index": {"sum": 3, "triple": 4}})") {
  return "eval " + scratch_file(".txt", "2 5\n3 1 1 1\n2 1 1\n\n2 1 1 0 3 AAdd\n2 1 1 2 4 AMul") +
         " --circuit-info " + scratch_file(".info.json", info) + " -n 4 --gadget lean --json ";
}

TEST(CircuitInfo, NamesInputsAndOutputsAndFixesConstants) {
  const std::string saved = scratch_path(".json");
  const Outcome outcome = qmpc(named_command() + "--input a=7 --input b=5 --save FILE", saved);
  EXPECT_EQ(outcome.json().at("named_outputs"), json::parse(R"({"sum": "12", "triple": "21"})"));
  EXPECT_EQ(outcome.json().at("inputs"), (json{"5", "7"}));
  EXPECT_TRUE(replays_as(saved, outcome));
  EXPECT_EQ(qmpc(named_command() + "--input 5 --input 7").out, outcome.out);
  EXPECT_EQ(
      qmpc(named_command() + "--inputs FILE", scratch_file(".csv", "name;value\r\na;7\r\nb;5")).out,
      outcome.out);
}

TEST(CircuitInfo, AConstantMayComeFirstOrBeNoInputAtAll) {
  const std::string info = scratch_file(".json", R"({"input_name_to_wire_index": {"x": 1, "k": 0},
      "constants": {"k": {"value": -1, "wire_index": 0}, "m": {"value": 10, "wire_index": 2}}})");
  const std::string circuit =
      scratch_file(".txt", "2 5\n2 1 1\n1 1\n2 1 0 1 3 AMul\n2 1 2 3 4 AAdd\n");
  EXPECT_EQ(qmpc("eval FILE -n 4 --input x=4 --json --circuit-info " + info, circuit)
                .json()
                .at("outputs"),
            json{"6"});
}

TEST(CircuitInfo, MistakesAreRefusedWithTheCause) {
  const std::vector<std::pair<std::string, std::string>> arguments{
      {"--input a=1", "input 'b' of party 1 is missing"},
      {"--input a=1 --input a=2", "'a' is given twice"},
      {"--input a=1 --input c=2", "no input 'c'; it has b, a"},
      {"--input a=1 --input 2", "every --input as NAME=VALUE"},
      {"--input 1 --input 2 --input 3", "2 input values, but 3"},
      {"--input a=x --input b=1", "input a: 'x' is not"}};
  for (const auto& [given, cause] : arguments)
    EXPECT_TRUE(is_refused(qmpc(named_command() + given), cause));
  const std::vector<std::pair<std::string, std::string>> files{
      {R"({"a": 3}})", "wire 3, where no input starts"},
      {R"({"a": 0, "b": 0}})", "two inputs are on wire 0"},
      {R"({"a": 0, "a": 1}})", "the key 'a' is repeated"},
      {R"({"a": -1}})", "the wire of 'a'"},
      {R"({}, "output_name_to_wire_index": {"y": 7}})", "output wire 7 is never written"},
      {R"({}, "constants": {"c": {"value": 1e30, "wire_index": 2}}})",
       "not a whole number in the field"},
      {R"({}, "constants": {"c": {"value": 1, "wire_index": 9}}})", "past the last wire"},
      {R"({}, "constants": {"c": {"value": 1, "wire_index": 3}}})",
       "line 5: wire 3 is written twice"},
      {"{\n", "line 2"}};
  for (const auto& [rest, cause] : files)
    EXPECT_TRUE(is_refused(qmpc(named_command(R"({"input_name_to_wire_index": )" + rest)), cause));
  EXPECT_TRUE(is_refused(qmpc(named_command("[]")), "not circom-2-arithc's"));
  EXPECT_TRUE(is_refused(qmpc("eval sum --input a=1"), "needs --circuit-info"));
}

TEST(Files, ACircuitInUtf16ReadsLikeAPlainOne) {
  std::string wide = "\xFF\xFE";
  for (const char c : std::string_view("\r\n1\t3\r\n\r\n2 1 1\r\n1 1\r\n\r\n2\t1  0 1 2 and "))
    wide += {c, '\0'};
  EXPECT_EQ(qmpc("eval FILE -n 4 --input 1 --input 1 --json", scratch_file(".txt", wide))
                .json()
                .at("outputs"),
            json{"1"});
}

TEST(Files, ABadTableIsRefusedWithItsNameAndLine) {
  const std::string path = scratch_file(".csv", "party,value\n2,1\n1,2\n4,256\n3,4\n");
  EXPECT_TRUE(is_refused(qmpc("eval auction --inputs FILE", path),
                         path + ": line 4: 256 does not fit in 8 bits"));
  EXPECT_TRUE(is_refused(qmpc("eval sum -n 5 --inputs FILE", path), "so party 5 is missing"));
}

TEST(Files, ATableMayStartWithABracket) {
  const auto sum = [](const std::string& text) {
    return qmpc("eval sum --gadget flat --json --inputs FILE", scratch_file(".csv", text));
  };
  for (const char* text : {"[id],x\n2,7\n1,5\n", "{party};{value}\r\n2;7\r\n1;5", "[5, 7]\n",
                           "[draft [2]] bids\nparty,value\n1,5\n2,7\n", "[[5], [\n7]]",
                           "[Bids 2024]\nparty,bid\n1,5\n2,7\n", "[2024]\nparty,bid\n1,5\n2,7\n",
                           "[draft\nbid\n5\n7\n", "{my bids}\n5\n7\n"}) {
    EXPECT_EQ(sum(text).json().at("inputs"), (json{"5", "7"})) << text;
  }
  for (const char* text : {"[5, 7", "[5,\n7,]", "[5, 7],", "[5, 7]]\n1", "[5]\n7", "{a: 5}\n",
                           "[\"]\", 5\n7]", "[\"\\\"]\", 5\n7]"}) {
    EXPECT_TRUE(is_refused(sum(text), "parse error")) << text;
  }
}

TEST(Files, AChainOfAMillionGatesRuns) {
  constexpr std::size_t gates = 1000000;
  std::string text = "1000000 1000001\n1 1\n1 1\n";
  for (std::size_t g = 0; g < gates; ++g)
    text += "1 1 " + std::to_string(g) + " " + std::to_string(g + 1) + " INV\n";
  const std::string path = scratch_file(".txt", text);
  EXPECT_EQ(qmpc("eval FILE -n 4 --input 1 --gadget flat --json", path).json().at("outputs"),
            json{"1"});
  std::filesystem::remove(path);
}

}  // namespace

}  // namespace qmpc
