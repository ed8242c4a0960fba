// Options that are wrong, idle or outside the theorems, and what a result says of itself.

#include <filesystem>

#include "cli/tests/support.hpp"
#include "runs/examples.hpp"

namespace qmpc {
namespace {

TEST(Options, ABadValueIsRefusedEvenWhereItWouldNotBeUsed) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"sweep --crossover --network bogus", "unknown network 'bogus'"},
      {"sweep --crossover --adversary bogus", "bogus"},
      {"sweep --crossover --ideal bogus", "bogus"},
      {"plan -n 16 --corrupt-ids 3,3", "lists 3 twice"},
      {"plan -n 16 --corrupt-ids 999", "no party 999"},
      {"plan -n 16 --circuit-info nofile", "is for a circuit file"},
      {"plan -n 16 --failure FILE", "its value is empty"},
      {"sweep --budget FILE", "its value is empty"},
      {"eval sum --network FILE", "its value is empty"},
      {"eval sum --field " + std::string(77, '7'), "2^62"}};
  for (const auto& [command, cause] : cases)
    EXPECT_TRUE(is_refused(qmpc(command), cause)) << command;
}

TEST(Options, OneWithNoEffectGetsANoteAndIsNotReported) {
  const std::string saved = scratch_file(".json", scenario_to_text(Example().scenario()));
  const std::string crossover = "sweep sum --crossover --gadget lean --cmpc bgw";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"replay FILE", "--seed 9"},
      {"list", "--seed 9"},
      {crossover, "--network async"},
      {"sweep -n 8 --gadget lean --network sync", "--ideal count"},
      {"sweep -n 8 --gadget flat --network sync", "--quorum-size 5"},
      {"eval sum -n 4 --gadget flat", "--quorum-size 99"},
      {"eval sum -n 4 --gadget flat", "--ideal quorums"},
      {"eval sum -n 4 --gadget committee", "--ideal vss"},
      {"eval sum -n 4", "--ideal count"},
      {"eval sum -n 4", "--bit-order msb"},
      {"eval sum -n 4 --ideal quorums", "--sizes printed"},
      {"quorums -n 7", "--ideal cmpc"},
      {"plan -n 16 --quorum-size 7", "--failure 0.5"},
      {"count -n 64 --threshold 40", "--adversary wrong-product"}};
  for (const auto& [command, option] : cases) {
    const Outcome plain = qmpc(command, saved);
    const Outcome idle = qmpc(fmt::format("{} {}", command, option), saved);
    EXPECT_EQ(plain.err, "") << command;
    EXPECT_EQ(std::pair(idle.status, idle.out), std::pair(0, plain.out)) << command << option;
    EXPECT_TRUE(idle.err.starts_with("qmpc: note: " + option.substr(0, option.find(' '))))
        << idle.err;
  }
}

TEST(Options, ASizeOutsideTheTheoremsIsNamed) {
  for (const std::string sizes : {"-n 100 -t 10 --gadget committee", "-n 40 -t 8 --gadget lean"}) {
    const Outcome small = qmpc("eval sum --json --adversary none --quorum-size 7 " + sizes);
    EXPECT_NE(small.err.find("outside the theorems"), std::string::npos);
    EXPECT_EQ(small.json().at("assumes").size(), 1U);
  }
  EXPECT_TRUE(qmpc("eval sum --json -n 20 -t 2 --gadget committee").json().at("assumes").empty());
}

TEST(Options, PlanIsExactAtTheEdges) {
  const auto planned = [](const std::string& options) {
    return qmpc("plan --json " + options).json();
  };
  EXPECT_EQ(planned("-n 100000 -t 10000 --failure 0").at("quorum_size"), 30001);
  EXPECT_EQ(planned("-n 25 -t 2 --failure 0.5").at("quorum_size"), 4);
  EXPECT_EQ(planned("-n 4096 -t 1000 --quorum-size 4").at("failure_bound"), 1);
  const auto rows = planned("-n 4294967296 -t 1431655765 --cmpc linear").at("predicted");
  EXPECT_TRUE(rows.at(1).at("latency").is_null());
  EXPECT_GT(rows.at(2).at("latency"), 1U << 31U);
}

TEST(Options, AResultNamesItsModulusAndItsSeed) {
  const std::string six =
      " --input 3000 --input 3000 --input 3000 --input 3000 --input 3000 --input 3000";
  EXPECT_TRUE(qmpc("eval product --gadget flat" + six).shows("modulo 2305843009213693951"));
  EXPECT_TRUE(qmpc("eval product --gadget flat --width 12" + six).shows("modulo 2^12"));
  const Outcome failed = qmpc("count -n 2048 --threshold 1793 --as-printed --seed 77");
  EXPECT_EQ(failed.status, 1);
  EXPECT_TRUE(failed.shows("seed            77"));
  EXPECT_TRUE(qmpc("eval sum -n 4 --seed 77").shows("seed            77"));
}

TEST(Options, ANameCannotSteerTheTerminal) {
  const std::string name = "\x1b[2J\xC2\x9B\x9B\u00e9";
  const std::string circuit = scratch_file(name, "1 3\n2 1 1\n1 1\n2 1 0 1 2 AAdd\n");
  for (const Outcome& outcome :
       {qmpc("eval FILE", name), qmpc("eval sum --inputs FILE", name),
        qmpc("eval sum --gadget FILE", name), qmpc("list FILE", name),
        qmpc("eval FILE -n 4", circuit), qmpc("plan FILE -n 4", circuit),
        qmpc("eval sum -n 4 --inputs FILE", scratch_file(name + ".csv", "title\n1\n"))}) {
    EXPECT_NE((outcome.out + outcome.err).find("?[2J??\u00e9"), std::string::npos)
        << outcome.out << outcome.err;
  }
}

TEST(Options, SavingDestroysNoFile) {
  const std::string table = scratch_file(".csv", "1\n2\n");
  const std::string link = scratch_path(".link");
  std::filesystem::remove(link);
  std::filesystem::create_symlink(table, link);
  for (const std::string& target : {table, link})
    EXPECT_TRUE(
        is_refused(qmpc("eval sum --inputs FILE --save " + target, table), "would write over"));
  EXPECT_TRUE(is_refused(qmpc("eval FILE --save FILE", table), "would write over"));
  EXPECT_TRUE(is_refused(qmpc("eval sum -n 20000 -t 6000 --save FILE", table), "--force"));
  EXPECT_EQ(read_file(table), "1\n2\n");
}

TEST(Options, TheAuctionsWinnerIsAParty) {
  const auto result = [](const std::string& bids) {
    return qmpc("eval auction --json --gadget flat " + bids).json().at("outputs");
  };
  EXPECT_EQ(result("--owners 4,3,2,1 --input 10 --input 200 --input 30 --input 40"),
            (nlohmann::json{"3", "40"}));
  EXPECT_EQ(result("--owners 9,5 --input 7 --input 7"), (nlohmann::json{"5", "7"}));
}

TEST(Options, BadQuorumsInGroupsEndWithAReport) {
  for (const std::string cmpc : {"bgw", "linear"}) {
    const Outcome outcome =
        qmpc("eval sum -n 40 -t 13 --quorum-size 4 --gadget lean --group 1 --json --cmpc " + cmpc);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(outcome.json().at("cause"), "bad-quorum");
  }
}

}  // namespace
}  // namespace qmpc
