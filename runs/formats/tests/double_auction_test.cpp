#include "impl/runtime/circuits/double_auction.hpp"

#include "impl/runtime/algebra/tests/support.hpp"
#include "impl/runtime/circuits/layers.hpp"
#include "runs/formats/bid_table.hpp"
#include "runs/numbers.hpp"
#include "spec/functionalities/arithmetic.hpp"

namespace qmpc {
namespace {

using Bids = std::vector<Bid>;

Bid buy(std::uint64_t price, std::uint64_t quantity) { return {false, price, quantity}; }
Bid sell(std::uint64_t price, std::uint64_t quantity) { return {true, price, quantity}; }

std::uint64_t price_by_definition(const Bids& bids) {
  for (std::uint64_t p = 0; p < 4096; ++p) {
    std::uint64_t supply = 0;
    std::uint64_t demand = 0;
    for (const Bid& bid : bids) {
      if (bid.sells && bid.price <= p) supply += bid.quantity;
      if (!bid.sells && bid.price >= p) demand += bid.quantity;
    }
    if (supply >= demand) return p;
  }
  return 4095;
}

std::uint64_t price_by_circuit(const Circuit& circuit, const Bids& bids) {
  Values wires;
  for (const Bid& bid : bids) {
    for (std::size_t k = 0; k < 21; ++k) wires.push_back({bid.packed() >> k & 1U});
  }
  return std::stoull(to_decimal(spec::Zp().evaluate(circuit, wires), {Domain::bits}));
}

// Prices from a window of the given size, so that a small one makes ties.
Bids random_bids(Stream& stream, std::size_t n, std::uint64_t window, std::uint64_t quantities) {
  const std::array<std::uint64_t, 3> starts{0, 4096 - window, stream.below(4097 - window)};
  const std::uint64_t lowest = starts.at(stream.below(3));
  Bids bids(n);
  for (Bid& bid : bids)
    bid = {stream.below(2) == 1, lowest + stream.below(window), stream.below(quantities)};
  return bids;
}

TEST(DoubleAuction, GivesTheClearingPriceAtTheEdges) {
  const std::vector<std::pair<Bids, std::uint64_t>> cases{{Bids(5), 0},
                                                          {{sell(7, 3), sell(4095, 255)}, 0},
                                                          {{buy(7, 3), buy(100, 1)}, 101},
                                                          {{buy(0, 1)}, 1},
                                                          {{buy(4093, 1)}, 4094},
                                                          {{buy(4094, 1)}, 4095},
                                                          {{buy(4095, 1)}, 4095},
                                                          {{buy(4095, 0)}, 0},
                                                          {{buy(2047, 1)}, 2048},
                                                          {{buy(0, 9), sell(0, 9)}, 0},
                                                          {{buy(50, 9), sell(50, 9)}, 50},
                                                          {{buy(50, 9), sell(50, 8)}, 51},
                                                          {{buy(4095, 9), sell(12, 9)}, 12},
                                                          {{buy(4095, 9), sell(12, 8)}, 4095},
                                                          {{buy(4095, 9), sell(4095, 9)}, 4095},
                                                          {{buy(10, 9), sell(20, 9), Bid()}, 11},
                                                          {Bids(64, buy(300, 255)), 301}};
  for (const auto& [bids, price] : cases) {
    EXPECT_EQ(price_by_definition(bids), price);
    EXPECT_EQ(price_by_circuit(double_auction(bids.size()), bids), price);
  }
}

TEST(DoubleAuction, AgreesWithTheDefinitionOnRandomBids) {
  Stream stream(1, "bids");
  for (const std::size_t n : {1U, 2U, 3U, 4U, 5U, 7U, 11U, 16U, 17U, 45U}) {
    const Circuit circuit = double_auction(n);
    validate(circuit);
    for (std::size_t trial = 0; trial < 60; ++trial) {
      const Bids bids = random_bids(stream, n, trial % 2 == 0 ? 4096 : 4, trial % 3 == 0 ? 3 : 256);
      ASSERT_EQ(price_by_circuit(circuit, bids), price_by_definition(bids)) << n << " " << trial;
    }
  }
}

TEST(DoubleAuction, IsSmallAndRightFor1229Bidders) {
  const Circuit circuit = double_auction(1229);
  EXPECT_LT(circuit.wires(), 1229U * 900);
  EXPECT_LT(std::ranges::count_if(circuit.gates, &Gate::multiplies), 450000);
  EXPECT_LT(product_layers(circuit).size(), 600U);
  Stream stream(2, "bids");
  for (const std::uint64_t window : {4096U, 8U}) {
    const Bids bids = random_bids(stream, 1229, window, 256);
    EXPECT_EQ(price_by_circuit(circuit, bids), price_by_definition(bids));
  }
  EXPECT_TRUE(refuses([] { static_cast<void>(double_auction(16385)); }, "at most 16384 bidders"));
}

std::string packed_bids(const std::string& text, const std::vector<std::size_t>& owners = {}) {
  std::string values;
  for (const auto& entry : read_bid_table(text, owners).entries) values += entry.number + " ";
  return values;
}

TEST(BidTable, ReadsTablesAsPeopleSaveThem) {
  for (const char* table :
       {"side,price,quantity\nbuy,1,2\nsell,4095,255\n",
        "Price\n\nQty (t);SIDE;Price [EUR];note\n2,0;Buy;0x1;late\n;;\n255;SELLER;4 095\n",
        "party,side,price,quantity\n2,sell,4095,255\nP1,buy,1,2\n",
        "side,price,quantity,bidder\nsell,\"4,095.00\",255,2\nbuy,1,2,1\n",
        "party,side,price,quantity\nmill,buy,1,2\nfarm,sell,4095,255\n",
        "name,side,price,quantity\nmill,buy,1,2\n,sell,4095,255\n",
        "id,side,price,quantity\n7002,buy,1,2\n7001,sell,4095,255\n",
        "party,value\n2,2097151\n1,258\n", "258\n2097151\n"}) {
    EXPECT_EQ(packed_bids(table), "258 2097151 ") << table;
  }
}

TEST(BidTable, GivesAPartySeveralBidsWithOwners) {
  EXPECT_EQ(packed_bids("bidder,side,price,quantity\n2,buy,0,3\n1,buy,0,1\n1,buy,0,2\n", {1, 1, 2}),
            "1 2 3 ");
  EXPECT_EQ(packed_bids("id,side,price,quantity\n72,buy,0,3\n71,buy,0,1\n", {1, 1}), "3 1 ");
}

TEST(BidTable, SaysWhenItGoesByTheOrderOfTheRows) {
  const auto notes = read_bid_table("Bidder,side,price,quantity\nmill,buy,1,2\n").notes;
  ASSERT_EQ(notes.size(), 1U);
  EXPECT_TRUE(notes[0].starts_with("the column 'bidder' does not number the parties"));
  EXPECT_TRUE(read_bid_table("Bidder,side,price,quantity\n1,buy,1,2\n").notes.empty());
}

TEST(BidTable, RefusesWithTheLineTheColumnAndTheCause) {
  const std::string header = "side,price,quantity\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "holds no values"},
      {header, "holds no values"},
      {header + "buy,4096,1", "line 2, column 'price': '4096' is outside the range 0 to 4095"},
      {header + "buy,1,256", "line 2, column 'quantity': '256' is outside the range 0 to 255"},
      {header + "buy,-1,1", "column 'price': '-1' is outside"},
      {header + "buy,99999999999999999999,1", "is outside"},
      {header + "buy,9.5,1", "column 'price': '9.5' is not a whole number"},
      {header + "buy,1.000,1", "column 'price': '1.000' is not a whole number"},
      {header + "buy,1,1\nhold,1,1", "line 3, column 'side': 'hold' is neither 'buy' nor 'sell'"},
      {header + "1,1,1", "column 'side': '1' is neither"},
      {header + ",1,1", "line 2, column 'side': it is empty"},
      {header + "buy,1", "line 2, column 'quantity': it is empty"},
      {header + "buy,1,200,5", "line 2: it has 4 cells"},
      {"Bids\nside,price\nbuy,1", "line 2: the column 'quantity' is missing"},
      {"party,price\n1,17", "line 1: the column 'side' is missing"},
      {"side,price,qty,quantity\nbuy,1,1,1", "two columns are called 'quantity'"},
      {"buy,1,2\nsell,3,4", "line 1: a table of bids needs a header"},
      {"buy,1,2\n" + header + "sell,3,4", "line 1: a table of bids needs a header"},
      {"party," + header + "1,buy,1,1\n1,buy,1,1", "line 3: party 1 is repeated from line 2"},
      {"party," + header + "1,buy,1,1\n3,buy,1,1", "party 2 is missing"},
      {"party," + header + "1,buy,1,1\n,buy,1,1", "line 3: it has no party"}};
  for (const auto& entry : cases)
    EXPECT_TRUE(refuses([&] { packed_bids(entry.first); }, entry.second)) << entry.first;
}

}  // namespace
}  // namespace qmpc
