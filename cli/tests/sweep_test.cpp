#include "cli/tests/support.hpp"

namespace qmpc {

namespace {

using nlohmann::json;

std::vector<json> rows_where(const json& result, const json& wanted) {
  std::vector<json> found;
  std::ranges::copy_if(result.at("rows"), std::back_inserter(found), [&](const json& row) {
    json merged = row;
    merged.update(wanted);
    return merged == row;
  });
  return found;
}

TEST(SweepCommand, TellsMeasuredFromPredictedRowsThatAreOtherwiseEqual) {
  const json result = qmpc("sweep -n 12,1073741824 --gates-per-party 1,2 --json").json();
  const auto measured = rows_where(result, {{"source", "measured"}, {"network", "sync"}});
  auto predicted = rows_where(result, {{"source", "predicted"}, {"parties", 12}});
  ASSERT_EQ(measured.size(), 2U * (11 + 11 + 3));
  ASSERT_EQ(predicted.size(), measured.size());
  for (std::size_t k = 0; k < measured.size(); ++k) {
    for (const char* key :
         {"stage", "elements_max", "bytes_max", "messages_max", "operations_max", "latency"})
      EXPECT_EQ(measured[k].at(key), predicted[k].at(key)) << key;
  }
  EXPECT_EQ(
      rows_where(result, {{"network", "async"}, {"stage", "total"}, {"source", "measured"}}).size(),
      6U);
  EXPECT_TRUE(rows_where(result, {{"network", "async"}, {"source", "predicted"}}).empty());
  EXPECT_TRUE(rows_where(result, {{"parties", 1073741824}, {"source", "measured"}}).empty());
  EXPECT_EQ(rows_where(result, {{"parties", 1073741824}, {"stage", "total"}}).size(), 6U);
  EXPECT_EQ(result.at("unmeasured"), 12);
}

TEST(SweepCommand, PrintsCsvAndNamesWhatIsIdealised) {
  const Outcome outcome = qmpc("sweep sum -n 8 -t 1 --gadget lean --network sync --ideal ba");
  EXPECT_TRUE(outcome.out.starts_with("source,network,gadget,circuit,parties,gates,depth,t,"));
  EXPECT_TRUE(outcome.shows("\nmeasured,sync,lean,sum,8,7,3,1,4,random,quorums ba,total,"));
  EXPECT_TRUE(qmpc("sweep -n 8 -m 8 -d 2 --gadget lean --network sync --build-quorums")
                  .shows("none,,election,"));
}

TEST(SweepCommand, GivesTheSameOnAnyNumberOfThreads) {
  const auto with_threads = [](const char* threads) {
    setenv("QMPC_THREADS", threads, 1);
    Outcome outcome = qmpc("sweep -n 9,10 -t 1 --gadget lean,flat");
    unsetenv("QMPC_THREADS");
    return outcome;
  };
  EXPECT_EQ(with_threads("1").out, with_threads("5").out);
  EXPECT_TRUE(is_refused(with_threads("many"), "QMPC_THREADS must be"));
}

TEST(SweepCommand, TheCrossoverIsWherePlanSeesTheSeatingsSwap) {
  const std::size_t from =
      qmpc("sweep product --crossover --gadget paper --cmpc bgw --baseline flat-bgw --json")
          .json()
          .at("rows")
          .at(0)
          .at("operations_from");
  for (const std::size_t n : {from - 1, from}) {
    const json costs =
        qmpc("plan product --json -n " + std::to_string(n) + " -t " + std::to_string(n / 10))
            .json()
            .at("predicted");
    EXPECT_EQ(costs.at(0).at("with_build_quorums").at("operations_mean") <
                  costs.at(2).at("operations_mean"),
              n == from);
  }
}

TEST(SweepCommand, TheLinearCmpcMeetsItsTargets) {
  const auto bytes_each = [](const std::string& arguments, const char* source) -> double {
    const json result = qmpc("sweep --cmpc linear --json " + arguments).json();
    return rows_where(result, {{"source", source}, {"stage", "total"}, {"cmpc", "linear"}})
        .at(0)
        .at("bytes_per_gate");
  };
  EXPECT_LE(bytes_each("-n 1024 -t 102 --gates-per-party 64 --gadget lean", "predicted"), 400);
  // What MP-SPDZ's malicious Shamir sends.
  EXPECT_LT(bytes_each("-n 16 -m 10000 -d 1 --gadget flat", "measured"), 452);
}

TEST(SweepCommand, QuorumsBeatTheBestBaselineLast) {
  const json rows =
      qmpc("sweep --crossover --gadget lean --cmpc linear --baseline all --json").json().at("rows");
  ASSERT_EQ(rows.size(), 8U);
  EXPECT_EQ(rows.at(0).at("baseline"), "best");
  const auto from = [](const json& n) { return n.is_null() ? 1e30 : n.get<double>(); };
  for (const json& row : rows) {
    EXPECT_LE(from(row.at("bytes_from")), from(rows.back().at("bytes_from")));
    EXPECT_LE(from(row.at("busiest_bytes_from")), from(rows.back().at("busiest_bytes_from")));
    EXPECT_LE(from(row.at("bytes_from")), from(row.at("handicap_bytes_from")));
  }
  EXPECT_LT(from(rows.at(1).at("bytes_from")), from(rows.at(0).at("bytes_from")));
  EXPECT_LT(from(rows.at(0).at("bytes_from")), from(rows.back().at("bytes_from")));
}

TEST(SweepCommand, RefusesBadSizesWithTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"-n 3", "from 4 to 2^30"},
      {"-n 16 -m 7 -d 4", "from 8 to 128 gates"},
      {"-n 16 -d 0", "the depth must be"},
      {"auction", "layered, sum or product"},
      {"sum -m 5", "only the layered circuit"},
      {"-n 16 -t 2", "needs t < n/8"},
      {"--corrupt-share 2", "below 1"},
      {"--budget -1", "at least 0"},
      {"--cmpc fast", "CMPC"},
      {"--cmpc linear --network async", "needs --network sync"},
      {"--cmpc linear --ideal cmpc", "nothing of --cmpc linear"},
      {"--gadget committee --cmpc bgw", "only --cmpc linear"},
      {"--crossover --gadget flat", "see --baseline"},
      {"--crossover --baseline none", "baseline"},
      {"--crossover -n 5", "varies n"}};
  for (const auto& [arguments, cause] : cases)
    EXPECT_TRUE(is_refused(qmpc("sweep " + arguments), cause));
}

TEST(PlanCommand, PredictsWhatEvalThenMeasures) {
  const json predicted = qmpc("plan auction -n 5 --json").json().at("predicted").at(1);
  const json measured =
      qmpc("eval auction -n 5 --gadget lean --ideal quorums --json").json().at("cost");
  EXPECT_EQ(predicted.at("gadget"), "lean");
  for (const char* key : {"elements_max", "bytes_max", "messages_max", "operations_max", "latency"})
    EXPECT_EQ(predicted.at(key), measured.at(key)) << key;
  const std::string async = " sum -n 12 --quorum-size 9 --network async --json";
  const double messages =
      qmpc("eval" + async + " --gadget lean --ideal quorums").json().at("cost").at("messages_mean");
  EXPECT_NEAR(qmpc("plan" + async).json().at("predicted").at(1).at("messages_mean"), messages,
              messages / 4);
}

}  // namespace

}  // namespace qmpc
