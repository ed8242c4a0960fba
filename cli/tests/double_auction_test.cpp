#include "cli/tests/support.hpp"

namespace qmpc {
namespace {

TEST(EvalDoubleAuction, ClearsTheExampleTable) {
  const Outcome outcome = qmpc("eval double-auction --inputs FILE --gadget flat --json",
                               QMPC_SOURCE_DIR "/examples/made_up_bids.csv");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.json().at("outputs"), nlohmann::json{"1151"});
  EXPECT_EQ(outcome.json().at("inputs").at(0), std::to_string((1 << 20) + (900 << 8) + 40));
  EXPECT_NE(outcome.err.find("in the order of the rows"), std::string::npos);
}

TEST(EvalDoubleAuction, RefusesWhatItWouldMisread) {
  const std::string path = scratch_file(".csv", "side,price,quantity\nbuy,1,2\nsell,5000,2\n");
  EXPECT_TRUE(is_refused(qmpc("eval double-auction --inputs FILE", path),
                         path + ": line 3, column 'price': '5000' is outside"));
  EXPECT_TRUE(is_refused(qmpc("eval double-auction --input 2097152"), "does not fit in 21 bits"));
}

TEST(EvalDoubleAuction, TheBitOrderOfFilesDoesNotReverseABid) {
  const auto outputs = [](const std::string& run) {
    return qmpc("eval " + run + " --bit-order msb --gadget flat --cmpc linear --json")
        .json()
        .at("outputs");
  };
  EXPECT_EQ(outputs("auction --input 2 --input 1"), nlohmann::json::array({"1", "1"}));
  // One sells 16 at 900. The others buy 8 at 100, and 3 and 128 at 0.
  EXPECT_EQ(outputs("double-auction --input 1278992 --input 25608 --input 3 --input 128"),
            nlohmann::json{"101"});
}

}  // namespace
}  // namespace qmpc
