// Circuits as Summon, boolify and circom-2-arithc write them.

#include "cli/tests/support.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

using Decimals = std::vector<std::string>;

std::string port(const char* name, int address, const std::string& more = R"("type": "number")") {
  return fmt::format(R"({{"name": "{}", "address": {}, "width": 1, {}}})", name, address, more);
}

std::string summon_info(const std::string& inputs, const std::string& constants = "",
                        const std::string& outputs = port("r", 2)) {
  return fmt::format(R"({{"constants": [{}], "inputs": [{}], "outputs": [{}]}})", constants, inputs,
                     outputs);
}

std::string one_gate(const char* operation) {
  return fmt::format("1 3\n2 1 1\n1 1\n\n2 1 0 1 2 {}\n", operation);
}

Outcome compiled(const std::string& circuit, const std::string& info, const std::string& options) {
  return qmpc("eval " + scratch_file(".txt", circuit) +
              (info.empty() ? "" : " --circuit-info " + scratch_file(".info", info)) + " --json " +
              (options.find("-n ") == std::string::npos ? "-n 4 --gadget flat " : "") + options);
}

Decimals outputs_in(const Outcome& outcome) {
  EXPECT_EQ(outcome.status, 0) << outcome.err << outcome.out;
  return outcome.json().at("outputs");
}

bool notes(const Outcome& outcome, const char* text) {
  return outcome.err.find(text) != std::string::npos;
}

TEST(Compilers, OtherSpellingsAndOddShapesAreRead) {
  EXPECT_EQ(outputs_in(compiled(one_gate("LOR"), "", "--input 1 --input 0")), Decimals{"1"});
  EXPECT_EQ(outputs_in(compiled("1 2\n2 1 0\n1 1\n\n1 1 0 1 INV\n", "", "--input 0")),
            Decimals{"1"});
  const std::string copies = summon_info(port("a", 0), "", port("x", 0) + "," + port("y", 0));
  EXPECT_EQ(outputs_in(compiled("0 1\n1 1\n2 1 1\n", copies, "--input a=9 --width 8")),
            (Decimals{"9", "9"}));
  EXPECT_EQ(outputs_in(compiled("0 1\n1 1\n2 1 1\n", copies, "--input a=9")), (Decimals{"9", "9"}));
}

TEST(Compilers, ACircuitAndItsInfoMayBeOneFileAndItsInputsSeveral) {
  const std::string info = summon_info(port("a", 0) + "," + port("b", 1));
  const nlohmann::json whole{{"bristol", one_gate("AAdd")}, {"info", nlohmann::json::parse(info)}};
  EXPECT_EQ(outputs_in(compiled(whole.dump(), "", "--input a=4 --input b=5")), Decimals{"9"});
  EXPECT_TRUE(is_refused(compiled(info, "", ""), "goes to --circuit-info"));
  const auto from = [&](const std::string& first, const std::string& second) {
    return compiled(
        one_gate("AAdd"), info,
        "--inputs " + scratch_file(".1", first) + " --inputs " + scratch_file(".2", second));
  };
  EXPECT_EQ(outputs_in(from(R"({"b": 5.0})", R"({"a": 0.4e1})")), Decimals{"9"});
  EXPECT_EQ(outputs_in(from("4\n", "[\"5.0\"]")), Decimals{"9"});
  EXPECT_TRUE(is_refused(from(R"({"a": 4})", R"({"a": 5})"), "'a' is given twice"));
  EXPECT_TRUE(is_refused(from(R"({"a": 4})", "5\n"), "all must give names or none"));
  EXPECT_TRUE(is_refused(from("1,4\n", "1,5\n"), "must be the only file"));
  for (const char* rounded : {"4.00000000000000000001", "1e-400", "1e17"})
    EXPECT_TRUE(
        is_refused(from(fmt::format(R"({{"a": {}}})", rounded), R"({"b": 5})"), "no whole number"));
}

TEST(Compilers, SummonsNegativeConstantsWrapOrGetANote) {
  const auto times = [](const std::string& constant, const char* options) {
    return compiled("1 3\n1 1\n1 1\n\n2 1 0 1 2 AMul\n",
                    summon_info(port("a", 0), port("k", 1, "\"value\": " + constant)),
                    std::string("--signed --input a=5 ") + options);
  };
  const std::string short_word = "4294967293";
  const std::string long_word = "18446744073709551613";
  for (const Outcome& plain : {times(short_word, "--width 8"), times(short_word, "--width 32"),
                               times(long_word, "--width 8"), times(long_word, "--width 64")}) {
    EXPECT_EQ(outputs_in(plain), Decimals{"-15"});
    EXPECT_EQ(plain.err, "");
  }
  for (const auto& [outcome, product] : {std::pair(times(short_word, "--width 64"), "21474836465"),
                                         {times(short_word, ""), "21474836465"},
                                         {times(short_word, "--field 101"), "-15"},
                                         {times(long_word, ""), "-15"}}) {
    EXPECT_EQ(outputs_in(outcome), Decimals{product});
    EXPECT_TRUE(notes(outcome, "how Summon writes -3"));
  }
  EXPECT_TRUE(is_refused(times("4294967000", "--width 8"), "does not fit in 8 bits"));
}

TEST(Compilers, WhatOnlyTheCompilerKnowsGetsANote) {
  const std::string summon = summon_info(port("a", 0) + "," + port("b", 1));
  const std::string circom = R"({"input_name_to_wire_index": {"a": 0, "b": 1}})";
  EXPECT_TRUE(notes(compiled(one_gate("AShiftR"), summon, "--width 4 --signed"), ">>>"));
  EXPECT_EQ(compiled(one_gate("AShiftR"), summon, "--width 4").err, "");
  EXPECT_TRUE(notes(compiled(one_gate("ADiv"), circom, "--width 4"), "fixed point"));
  const std::string wide = R"({"input_name_to_wire_index": {"a": 0}})";
  EXPECT_TRUE(notes(compiled("1 3\n1 2\n1 1\n2 1 0 1 2 AND\n", wide, ""), "--bit-order msb"));
  EXPECT_EQ(compiled("1 3\n1 2\n1 1\n2 1 0 1 2 AND\n", wide, "--bit-order msb").err, "");
  EXPECT_TRUE(is_refused(compiled("1 4\n2 1 1\n2 1 1\n2 1 0 1 2 AAdd\n", circom, ""),
                         "two outputs are one signal"));
}

// on * a
Outcome switched(const std::string& options) {
  return compiled(one_gate("AMul"),
                  summon_info(port("on", 0, R"("type": "bool")") + "," + port("a", 1)), options);
}

TEST(Compilers, ATruthValueIsGivenAndDrawnAsABit) {
  for (const std::string kind : {"", "--width 8", "--signed", "--owners 2,2"}) {
    EXPECT_TRUE(
        is_refused(switched("--input on=2 --input a=5 " + kind), "input on: 2 does not fit"));
    const std::string path = scratch_path(".json");
    const Outcome given =
        switched(fmt::format("--input on=1 --input a=5 --save {} {}", path, kind));
    EXPECT_EQ(outputs_in(given), Decimals{"5"});
    EXPECT_TRUE(replays_as(path, given));
    const Decimals drawn = switched(kind).json().at("inputs");
    EXPECT_TRUE(drawn[0] == "0" || drawn[0] == "1") << drawn[0];
  }
}

TEST(Compilers, ACorruptOwnersNonBitIsCaughtInEverySeating) {
  for (const std::string how :
       {"-n 4 --gadget flat", "-n 4 --gadget paper", "-n 4 --gadget lean",
        "-n 4 --gadget lean --cmpc linear", "-n 4 --gadget paper --cmpc linear",
        "-n 5 --gadget committee", "-n 4 --gadget flat --width 4",
        "-n 9 --gadget lean --network async", "-n 9 --gadget flat --network async"}) {
    const std::string attack = "--input on=1 --input a=5 --adversary non-bit " + how;
    const Outcome cheated = switched(attack + " --corrupt-ids 1");
    EXPECT_EQ(outputs_in(cheated), Decimals{"0"}) << how;
    EXPECT_EQ(cheated.json().at("caught").at(0).at("offences").at(0), "non-bit") << how;
    // An owner of both keeps its number to itself, and is not held to a bit there.
    const Outcome honest = switched(attack + " --owners 2,2 --corrupt-ids 4");
    EXPECT_TRUE(outputs_in(honest) == Decimals{"5"} || honest.json().at("included").empty()) << how;
    const auto caught = honest.json().at("caught");
    for (const auto& culprit : caught) EXPECT_EQ(culprit.at("party"), 4) << how;
  }
}

TEST(Compilers, InfoWithManyNamesIsRead) {
  constexpr int count = 40000;
  std::vector<std::string> ports;
  ports.reserve(count);
  for (int k = 0; k < count; ++k) ports.push_back(port(fmt::format("x{}", k).c_str(), k));
  const std::string all = fmt::to_string(fmt::join(ports, ","));
  const CircuitFile file = read_bristol(fmt::format("0 {0}\n1 {0}\n1 {0}\n", count),
                                        read_circuit_info(summon_info(all, "", all), {}));
  EXPECT_EQ(file.names.inputs.back(), "x39999");
  EXPECT_EQ(file.names.outputs.at("x39999"), 39999U);
}

}  // namespace
}  // namespace qmpc
