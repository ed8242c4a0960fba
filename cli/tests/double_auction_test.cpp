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
  for (const std::string circuit : {"auction", "double-auction"}) {
    const std::string bids = " --input 1278992 --input 25608 --input 3 --input 128 --json";
    const std::string run = "eval " + circuit +
                            (circuit == "auction" ? " --input 2 --input 1 --json" : bids) +
                            " --gadget flat --cmpc linear";
    EXPECT_EQ(qmpc(run + " --bit-order msb").json().at("outputs"), qmpc(run).json().at("outputs"));
  }
}

}  // namespace
}  // namespace qmpc
