#include "impl/runtime/algebra/tests/support.hpp"
#include "runs/formats/csv.hpp"
#include "runs/formats/encoding.hpp"
#include "runs/formats/input_table.hpp"
#include "runs/numbers.hpp"

namespace qmpc {

namespace {

using namespace std::string_literals;

std::string in_units(std::u32string_view text, std::size_t unit, bool big_endian) {
  std::string bytes;
  for (const char32_t c : text) {
    for (std::size_t k = 0; k < unit; ++k)
      bytes += static_cast<char>(c >> 8 * (big_endian ? unit - 1 - k : k));
  }
  return bytes;
}

std::string table_values(const std::string& bytes) {
  std::string values;
  for (const auto& entry : read_input_table(decode_text(bytes), {"a", "b", "c"}).entries)
    values += to_decimal(to_wires(entry.number, 64, {}), {}) + " ";
  return values;
}

TEST(Text, EveryEncodingAndLineEndGivesTheSameText) {
  const std::u32string text = U"Geb\u00f6te\u00a01\r\n2\r3\r\r\n\x1a";
  const std::string plain = "Geb\u00f6te 1\n2\n3\n";
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(decode_text(in_units(text, 2, big_endian)), plain);
    EXPECT_EQ(decode_text(in_units(U"\uFEFF" + text, 2, big_endian)), plain);
    EXPECT_EQ(decode_text(in_units(U"\uFEFF" + text, 4, big_endian)), plain);
  }
  EXPECT_EQ(decode_text(in_units(text, 1, false)), plain);
  EXPECT_EQ(decode_text("\uFEFF1\u202F2\u20093\u30004\u200B\xE9"), "1 2 3 4\u00e9");
}

TEST(Text, WhatIsNoTextIsRefusedWithTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"PK\3\4", "save it as CSV"},
      {"\xD0\xCF\x11\xE0", "save it as CSV"},
      {"\x1F\x8B", "compressed"},
      {"12345678\n1\0"s, "line 2: it holds a zero byte"},
      {"\xFF\xFE"
       "1\0"
       "2"s,
       "cut short"},
      {"\xFF\xFE\0\xD8"s, "cut short"},
      {"\xFF\xFE\0\xDC"s, "damaged"}};
  for (const auto& entry : cases)
    EXPECT_TRUE(refuses([&] { static_cast<void>(decode_text(entry.first)); }, entry.second));
}

TEST(InputTable, ReadsTablesAsPeopleSaveThem) {
  for (const char* table :
       {"17\n1234567\n90",
        "\n 17 \n\n0x12D687\n090\n\n",
        "VALUE\n17\n1234567\n90\n",
        "Sealed bids, round 2\n\n17,,\n,,\n1234567,,\n90,,\n",
        "Bids\nOffer in EUR\n17\n1234567\n90\n",
        ";17\n;1234567\n;90\n",
        "1,17\n2,1234567\n3,90\n",
        "1E+00;1,7E+01\n2;1.234567e+06\n3;9.00E+01",
        "\uFF11\uFF17\n1234567\n90",
        "3;90\n1;17\n2;1234567\n",
        "party\tvalue\n3\t90\n1\t17\n2\t1 234 567\n",
        "Bids\n\nValue|Party ID\n90|P3\n17|p1\n1234567|2.0\n",
        "\"Party\", \"Value\"\r\n\"1\", \"17.00\"\r\n\"2\",\"1,234,567.00\"\r\n\"3\",\"+90\"\r\n",
        "sep=;\nExport;2026-01-05\nparty;value\n1;17,0\n2;1.234.567\n;\n3;'90\n",
        "Partei;Wert\n2;1'234'567\n1;=\"17\"\n3;90\n",
        "name,party,bid,note\nAl,1,17,\"said \"\"hi\"\",\ntwice\"\nBo,2,1234567,\nCy,3,90,x\n",
        "Gebot,party\n17,1\n1234567,2\n90,3\n",
        "who,bid\n1,17\n2,1234567\n3,90\n",
        "c,90\na,17\nb,1234567\n",
        "2024-12-25\nparty,bid\n1,17\n2,1234567\n3,90\n",
        "2024\nparty,bid\n1,17\n2,1234567\n3,90\n",
        "2024-12-25\nbid\n17\n1234567\n90\n",
        "Q3 sealed bids\n17\n1234567\n90\n",
        "Bid #,Bidder,Amount\n101,1,17\n102,2,1234567\n103,3,90\n",
        "Bid no.,Bidder #,Amount (EUR)\n101,1,17\n102,2,1234567\n103,3,90\n",
        "bid,party,value\n101,1,17\n102,2,1234567\n103,3,90\n",
        "# bids\n-----\n17\n1234567\n90\n",
        "Geb\xF6te f\xFCr 2026\nparty,value\n1,17\t\n2,1234567\t\n3,90\t\n"}) {
    EXPECT_EQ(table_values(table), "17 1234567 90 ") << table;
  }
}

TEST(InputTable, RefusesWhatItCouldMisread) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "holds no values"},
      {"party,value\n", "holds no values"},
      {"1.23E+19\n", "has been rounded"},
      {"1;1,23e19\n", "has been rounded"},
      {"1e+19", "has been rounded"},
      {"2E+03", "has been rounded"},
      {"1.75E+01", "has been rounded"},
      {"17E+01", "has been rounded"},
      {"1.234567890123456E+15", "has been rounded"},
      {"Party\n1\n2\n", "line 1: the table has a column of parties, and none"},
      {"-5\n", "is negative"},
      {"bid\n17 EUR\n200\n", "'17 EUR' is not"},
      {"bid\nabout 17 euros\n200\n", "'about 17 euros' is not"},
      {"Bid #,Bidder\n1,1\n2,2\n", "has no column of values"},
      {"EUR 17\n200\n", "'EUR 17' is not"},
      {"Bid,Bidder,Amount\n7,1,17\n3,2,200\n", "under 'Bid' or under 'Amount'"},
      {"Bid,Bidder,Price\n101,1,17\n102,2,200\n103,3,90\n", "under 'Bid' or under 'Price'"},
      {"1\n\"1,234\"\n", "could be a decimal one"},
      {"17.000\n", "could be a decimal one"},
      {"2.5\n", "not a whole number"},
      {"1 234\n", "not a whole number"},
      {"1.234.56\n", "not a whole number"},
      {"1234.567.890\n", "not a whole number"},
      {"1.234.5x7\n", "not a whole number"},
      {"1;1.234,567\n", "not a whole number"},
      {"1.234.0\n", "not a whole number"},
      {".0\n", "not a whole number"},
      {"\"1\"2\n", "not a whole number"},
      {"ff\n2\n", "'ff' is not"},
      {"O17\n2\n", "'O17' is not"},
      {"#VALUE!\n2\n", "'#VALUE!' is not"},
      {"#NAME?\n2\n", "'#NAME?' is not"},
      {"N/A\n2\n", "'N/A' is not"},
      {"-\n2\n", "'-' is not"},
      {"#####\n2\n", "'#####' is not"},
      {"value\nnone\n2\n", "'none' is not"},
      {"18446744073709551616", "does not fit in 64 bits"},
      {std::string(100000, '9'), "does not fit in 64 bits"},
      {"1,5\n1,6\n", "line 2: party 1 is repeated from line 1"},
      {"1,5\n3,6\n", "line 2: it has party 3, but party 2 is missing"},
      {"0,5\n1,6\n", "line 1: there is no party 0"},
      {"party,value\nAl,5\n", "line 2: 'Al' is not the number of a party"},
      {"99999999999999999999,5\n", "is not the number of a party"},
      {"party,value\n1,\n", "line 2: it has no value"},
      {"value,party\n,1\n", "line 2: it has no value"},
      {"party,value\n,5\n", "line 2: it has no party"},
      {"value,party\n5\n", "line 2: it has no party"},
      {"party,value\n1,1,234\n", "line 2: it has 3 cells"},
      {"5\n1,234\n", "line 2: it has 2 cells"},
      {",5\n1,6\n", "line 2: it has a cell before"},
      {"1,2,3,4\n", "one value on each line"},
      {"1,00\n2,00\n", "one number with a comma"},
      {"1,000\n2,000\n", "one number with a comma"},
      {"Wert;Partei\n2;1\n1;2\n", "which column has the parties"},
      {"party,value,Value\n1,2,3\n", "two columns are called 'value'"},
      {"1\n\"2\n3\n", "line 2: a quote is opened"},
      {"party,value\n1,5\nparty,value\n2,6\n", "line 3: 'party' is not"},
      {std::string(max_csv_cells, ',') + "1", "above the limit"}};
  for (const auto& entry : cases)
    EXPECT_TRUE(refuses([&] { table_values(entry.first); }, entry.second))
        << entry.first.substr(0, 60);
  std::string tall;
  for (std::size_t row = 0; row <= max_csv_rows; ++row) tall += "1\n";
  EXPECT_TRUE(refuses([&] { static_cast<void>(read_csv(tall)); }, "above the limit"));
}

TEST(InputTable, SaysWhatItSkippedAndWhatMayBeRounded) {
  const std::vector<std::string> notes =
      read_input_table("My title\n12345678901234500000\n1000000000000000000\n123456789012345001\n")
          .notes;
  ASSERT_EQ(notes.size(), 2U);
  EXPECT_TRUE(notes[0].starts_with("line 1 holds no number"));
  EXPECT_TRUE(notes[1].starts_with("line 2: '12345678901234500000' ends in zeros"));
  EXPECT_NE(read_input_table("party,bid,age\n1,17,40\n2,200,35\n")
                .notes.at(0)
                .find("under 'age' are ignored"),
            std::string::npos);
  EXPECT_TRUE(read_input_table("bid\n17\n\n90\n").notes.at(0).starts_with("line 3 is empty"));
  EXPECT_TRUE(read_input_table("2,\n1,\n").notes.at(0).ends_with("values are missing"));
  EXPECT_TRUE(read_input_table("bid\n2\n1\n\n").notes.empty());
}

}  // namespace

}  // namespace qmpc
