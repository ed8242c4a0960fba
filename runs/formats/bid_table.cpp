#include "runs/formats/bid_table.hpp"

#include <array>
#include <set>

#include "impl/runtime/circuits/double_auction.hpp"
#include "runs/formats/cells.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

constexpr std::array<std::string_view, 3> bid_headings{"side", "price", "quantity"};
constexpr std::string_view bid_advice =
    "a table of bids needs a header with the columns 'side', 'price' and 'quantity'";

// "Qty (t)" is "quantity".
std::string plain_heading(std::string_view cell) {
  const std::string word = heading_of(cell);
  return word == "qty" ? "quantity" : word;
}

std::ptrdiff_t bid_headings_in(const CsvRow& row) {
  return std::ranges::count_if(bid_headings, [&](std::string_view heading) {
    return std::ranges::count(row.cells, heading, plain_heading) != 0;
  });
}

std::optional<bool> sells_in(std::string_view cell) {
  const std::string word = folded(cell);
  if (word == "sell" || word == "seller") return true;
  if (word == "buy" || word == "buyer") return false;
  return std::nullopt;
}

// A side beside a number.
bool looks_like_a_bid(const CsvRow& row) {
  const auto is_side = [](const std::string& cell) { return sells_in(cell).has_value(); };
  const auto is_number = [](const std::string& cell) {
    return made_of(folded(cell), decimal_digits);
  };
  return std::ranges::any_of(row.cells, is_side) && std::ranges::any_of(row.cells, is_number);
}

std::string_view cell_or_empty(const CsvRow& row, std::size_t column) {
  return column < row.cells.size() ? std::string_view(row.cells[column]) : std::string_view();
}

class BidColumn {
 public:
  BidColumn(const CsvRow& header, std::string_view name) : name_(name) {
    const auto place = column_named(header, {name});
    if (!place) fail_at(header, fmt::format("the column '{}' is missing; {}", name, bid_advice));
    place_ = *place;
  }

  [[nodiscard]] bool sells(const CsvRow& row) const {
    const std::optional<bool> side = sells_in(cell(row));
    if (!side) fail(row, excerpt(cell(row)) + " is neither 'buy' nor 'sell'");
    return *side;
  }

  [[nodiscard]] std::uint64_t number(const CsvRow& row, std::uint64_t most) const {
    const std::string text = plain_number(cell(row), true);
    const bool hex = text.starts_with("0x") || text.starts_with("0X");
    const auto value = integer_in<std::uint64_t>(text.substr(hex ? 2 : 0), hex ? 16 : 10);
    if (value && *value <= most) return *value;
    const bool whole = value || made_of(text.substr(text.starts_with('-') ? 1 : 0), decimal_digits);
    fail(row, fmt::format("{} is {} 0 to {}", excerpt(cell(row)),
                          whole ? "outside the range" : "not a whole number in plain digits, from",
                          most));
  }

 private:
  [[noreturn]] void fail(const CsvRow& row, const std::string& cause) const {
    throw InputError(fmt::format("line {}, column '{}': {}", row.line, name_, cause));
  }
  [[nodiscard]] std::string_view cell(const CsvRow& row) const {
    if (cell_or_empty(row, place_).empty()) fail(row, "it is empty");
    return row.cells[place_];
  }

  std::string_view name_;
  std::size_t place_ = 0;
};

// Bidders may have names, or numbers from some other register. Only a column that calls its numbers
// parties is held to that.
bool holds_parties(std::string_view heading, std::span<const CsvRow> rows, std::size_t column,
                   const std::vector<std::size_t>& owners) {
  const auto party_of = [&](const CsvRow& row) { return party_in(cell_or_empty(row, column)); };
  if (heading.starts_with("part"))
    return std::ranges::any_of(rows, [&](const CsvRow& row) { return party_of(row).has_value(); });
  if (owners.empty()) return counts_the_rows(rows, column);
  const std::set<std::size_t> owning(owners.begin(), owners.end());
  return std::ranges::all_of(
      rows, [&](const CsvRow& row) { return owning.contains(party_of(row).value_or(0)); });
}

InputTable bids_under(CsvRow header, std::span<const CsvRow> rows,
                      const std::vector<std::size_t>& owners) {
  for (std::string& cell : header.cells) cell = plain_heading(cell);
  const BidColumn side(header, "side");
  const BidColumn price(header, "price");
  const BidColumn quantity(header, "quantity");
  const std::optional<std::size_t> who = party_column(header);
  const bool by_party = who && holds_parties(header.cells[*who], rows, *who, owners);
  std::vector<CsvRow> packed;
  for (const CsvRow& row : rows) {
    check_width(row, header.cells.size());
    const Bid bid{side.sells(row), price.number(row, Bid::max_price),
                  quantity.number(row, Bid::max_quantity)};
    packed.push_back({row.line, {std::to_string(bid.packed())}});
    if (by_party) packed.back().cells.emplace_back(cell_or_empty(row, *who));
  }
  const TableColumns columns = by_party ? TableColumns{1, 0, 2} : TableColumns{};
  InputTable table = table_of(packed, columns, {}, owners);
  if (who && !by_party)
    table.notes.push_back(
        fmt::format("the column '{}' does not number the parties, so the bids go to them in the "
                    "order of the rows",
                    header.cells[*who]));
  return table;
}

}  // namespace

InputTable read_bid_table(std::string_view text, const std::vector<std::size_t>& owners) {
  const std::vector<CsvRow> rows = read_csv(text);
  // A bid must never be skipped as a title, so the header is above the first one.
  const auto first_bid = std::ranges::find_if(rows, looks_like_a_bid);
  const auto header = std::ranges::max_element(rows.begin(), first_bid, {}, bid_headings_in);
  if (header != first_bid && bid_headings_in(*header) > 0)
    return bids_under(*header, {header + 1, rows.end()}, owners);
  if (first_bid != rows.end()) fail_at(*first_bid, std::string(bid_advice));
  return read_input_table(text, {}, owners);
}

}  // namespace qmpc
