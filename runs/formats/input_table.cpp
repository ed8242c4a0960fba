#include "runs/formats/input_table.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <span>

#include <fmt/format.h>

#include "runs/formats/csv.hpp"
#include "runs/words.hpp"

namespace qmpc {

namespace {

constexpr std::string_view decimal_digits = "0123456789";

[[noreturn]] void fail_at(const CsvRow& row, const std::string& cause) {
  throw InputError(fmt::format("line {}: {}", row.line, cause));
}

bool made_of(std::string_view text, std::string_view alphabet) {
  return !text.empty() && text.find_first_not_of(alphabet) == std::string_view::npos;
}

// In lower case, and without spaces or punctuation.
std::string folded(std::string_view cell) {
  std::string letters;
  for (const char c : cell) {
    if (c >= 'A' && c <= 'Z') letters += static_cast<char>(c - 'A' + 'a');
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) letters += c;
  }
  return letters;
}

bool is_spreadsheet_error(std::string_view cell) {
  return cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?'));
}

// A value, or what stands where one went wrong. Such a row must never be skipped as a title.
bool looks_like_a_value(std::string_view cell) {
  constexpr std::array<std::string_view, 11> failures{
      "na", "nan", "null", "none", "nil", "true", "false", "inf", "ref", "num", "error"};
  const std::string word = folded(cell);
  if (cell.empty()) return false;
  if (is_spreadsheet_error(cell)) return true;
  if (word.empty()) return made_of(cell, "#-?.") && (cell.size() < 3 || cell.front() == '#');
  const bool one_word = cell.find(' ') == std::string_view::npos && cell.front() != '#';
  return made_of(word, "0123456789abcdefx") || std::ranges::count(failures, word) != 0 ||
         (one_word && word.find_first_of(decimal_digits) != std::string::npos);
}

struct Columns {
  std::optional<std::size_t> party;
  std::size_t value = 0;
  std::size_t count = 1;
};

// The first of the names that some cell has.
std::optional<std::size_t> column_named(const CsvRow& row,
                                        std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    const auto count = std::ranges::count(row.cells, name, folded);
    if (count > 1) fail_at(row, fmt::format("two columns are called '{}'", name));
    if (count == 1) return std::ranges::find(row.cells, name, folded) - row.cells.begin();
  }
  return std::nullopt;
}

std::optional<std::size_t> party_column(const CsvRow& row) {
  return column_named(row, {"party", "parties", "partyid", "partyno", "partynumber", "owner",
                            "player", "bidder", "id", "name"});
}

std::size_t first_used(const CsvRow& row) {
  return static_cast<std::size_t>(std::ranges::find_if_not(row.cells, &std::string::empty) -
                                  row.cells.begin());
}

std::optional<Columns> as_header(const CsvRow& row) {
  if (std::ranges::any_of(row.cells, [](const std::string& cell) {
        return made_of(cell, decimal_digits) || is_spreadsheet_error(cell);
      }))
    return std::nullopt;
  auto party = party_column(row);
  auto value = column_named(
      row, {"value", "values", "inputvalue", "input", "inputs", "bid", "bids", "amount"});
  const std::size_t first = first_used(row);
  const std::size_t last = row.cells.size() - 1;
  // Of two columns, one name is enough.
  if (first + 1 == last && party && !value) value = first + last - *party;
  if (first + 1 == last && value && !party) party = first + last - *value;
  if (!value || (!party && first != last)) return std::nullopt;
  return Columns{party, *value, row.cells.size()};
}

// Such as 1.70E+01. With fewer digits than the number has, or more than a spreadsheet keeps, some
// may be lost, and this gives none.
std::optional<std::string> exact_scientific(std::string_view cell) {
  const std::size_t e = cell.find_first_of("Ee");
  if (e == std::string_view::npos || cell.size() != e + 4 || cell[e + 1] != '+')
    return std::nullopt;
  std::string digits(cell.substr(0, e));
  if (digits.find_first_of(".,") == 1) digits.erase(1, 1);
  if (!made_of(digits + std::string(cell.substr(e + 2)), decimal_digits) ||
      (e > 1 && digits.size() == e))
    return std::nullopt;
  const std::size_t length = std::stoul(std::string(cell.substr(e + 2))) + 1;
  if (length > std::min<std::size_t>(digits.size(), 15) ||
      digits.find_first_not_of('0', length) != std::string::npos)
    return std::nullopt;
  return digits.substr(0, length);
}

// A whole number as a spreadsheet shows it: as text, with a sign, with decimals that are 0, or with
// its thousands marked in a way that cannot be a decimal mark.
std::string undressed(std::string_view cell, bool spaces_group) {
  if (cell.starts_with("=\"") && cell.ends_with('"') && cell.size() > 3)
    cell = cell.substr(2, cell.size() - 3);
  if (cell.starts_with('\'') || cell.starts_with('+')) cell.remove_prefix(1);
  if (auto digits = exact_scientific(cell)) return *digits;
  std::string as_written(cell);
  char decimal_mark = 0;
  if (const std::size_t mark = cell.find_last_of(".,"); mark != std::string_view::npos) {
    const std::string_view decimals = cell.substr(mark + 1);
    if (made_of(decimals, "0") && decimals.size() != 3) {
      decimal_mark = cell[mark];
      cell = cell.substr(0, mark);
    }
  }
  const std::size_t lead = cell.find_first_not_of(decimal_digits);
  if (lead == std::string_view::npos) return cell.empty() ? as_written : std::string(cell);
  const char mark = cell[lead];
  const bool could_be_decimal =
      (mark == '.' || mark == ',') && decimal_mark == 0 && cell.size() == lead + 4;
  if (lead < 1 || lead > 3 || mark == decimal_mark || could_be_decimal ||
      !made_of({&mark, 1}, spaces_group ? ".,' " : ".,'")) {
    return as_written;
  }
  std::string digits(cell.substr(0, lead));
  for (cell.remove_prefix(lead); !cell.empty(); cell.remove_prefix(4)) {
    if (cell.size() < 4 || cell.front() != mark || !made_of(cell.substr(1, 3), decimal_digits))
      return as_written;
    digits += cell.substr(1, 3);
  }
  return digits;
}

// A spreadsheet may show a minus as U+2212, or as brackets.
std::string with_sign(std::string_view cell, bool spaces_group) {
  if (cell.starts_with("=\"") && cell.ends_with('"') && cell.size() > 3)
    cell = cell.substr(2, cell.size() - 3);
  if (cell.starts_with('\'')) cell.remove_prefix(1);
  if (cell.size() > 2 && cell.starts_with('(') && cell.ends_with(')'))
    return "-" + undressed(cell.substr(1, cell.size() - 2), spaces_group);
  for (const std::string_view minus : {"-", "\xE2\x88\x92"}) {
    if (cell.starts_with(minus)) return "-" + undressed(cell.substr(minus.size()), spaces_group);
  }
  return undressed(cell, spaces_group);
}

std::optional<std::size_t> party_in(std::string_view cell) {
  if (cell.starts_with('P') || cell.starts_with('p')) cell.remove_prefix(1);
  return integer_in<std::size_t>(undressed(cell, true));
}

// Which input a row stands for, from 0.
class Places {
 public:
  Places(const std::vector<std::string>& names, const std::vector<std::size_t>& owners)
      : owners_(&owners) {
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (!names[i].empty()) named_[names[i]] = i;
    }
    for (std::size_t i = owners.size(); i-- > 0;) left_[owners[i]].push_back(i);
  }

  // A party with too many rows gets its last place again.
  std::size_t take(const CsvRow& row, std::string_view cell) {
    used_names_ = used_names_ || named_.contains(cell);
    if (named_.contains(cell)) return named_.at(cell);
    const std::optional<std::size_t> party = party_in(cell);
    if (!party) fail_at(row, excerpt(cell) + " is not the number of a party");
    if (*party == 0) fail_at(row, "there is no party 0: parties are numbered from 1");
    if (owners_->empty()) return *party - 1;
    if (!left_.contains(*party)) fail_at(row, fmt::format("party {} owns no input", *party));
    std::vector<std::size_t>& left = left_.at(*party);
    const std::size_t place = left.back();
    if (left.size() > 1) left.pop_back();
    return place;
  }
  [[nodiscard]] std::size_t owner_of(std::size_t place) const {
    return owners_->empty() ? place + 1 : owners_->at(place);
  }
  [[nodiscard]] bool used_names() const { return used_names_; }

 private:
  const std::vector<std::size_t>* owners_;
  std::map<std::string_view, std::size_t> named_;
  std::map<std::size_t, std::vector<std::size_t>> left_;  // By party, the next one last.
  bool used_names_ = false;
};

bool counts_the_rows(std::span<const CsvRow> rows, std::size_t column) {
  std::vector<bool> seen(rows.size() + 1);
  return std::ranges::all_of(rows, [&](const CsvRow& row) {
    const std::size_t party =
        column < row.cells.size() ? party_in(row.cells[column]).value_or(0) : 0;
    return party >= 1 && party <= rows.size() && !seen[party] && (seen[party] = true);
  });
}

// With no header that we know, the party comes first.
Columns guess_columns(std::span<const CsvRow> rows, const CsvRow* heading) {
  const std::size_t first = first_used(rows.front());
  const std::size_t count = rows.front().cells.size();
  if (count == first + 1 && heading != nullptr && party_column(*heading))
    fail_at(*heading, "the table has a column of parties, and none of values");
  if (count == first + 1) return {std::nullopt, first, count};
  const char* const advice = "name the columns 'party' and 'value' in a header";
  if (count > first + 2)
    fail_at(rows.front(), fmt::format("it has {} cells; put one value on each line, or {}",
                                      count - first, advice));
  if (std::ranges::all_of(rows, [](const CsvRow& row) {
        return row.cells.back() == "00" || row.cells.back() == "000";
      }))
    fail_at(rows.front(), fmt::format("this may be one number with a comma in it; {}", advice));
  const bool same = std::ranges::all_of(rows, [&](const CsvRow& row) {
    return row.cells.size() > first && row.cells[first] == row.cells.back();
  });
  if (heading != nullptr && heading->cells.size() == count && !same &&
      counts_the_rows(rows, first + 1))
    fail_at(*heading, fmt::format("it is not clear which column has the parties; {}", advice));
  return {first, first + 1, count};
}

// Takes the title and the header off the rows.
Columns find_columns(std::span<const CsvRow>& rows, InputTable& table) {
  const auto has_numbers_only = [](const CsvRow& row) {
    return std::ranges::all_of(row.cells, [](const std::string& cell) {
      return cell.empty() || made_of(cell, "-0123456789abcdefABCDEFx");
    });
  };
  // A title such as "Bids" reads like a header too, so the last one before the numbers counts.
  std::optional<Columns> named;
  for (std::span rest = rows; !rest.empty() && !has_numbers_only(rest.front());
       rest = rest.subspan(1)) {
    if (named && std::ranges::any_of(rest.front().cells, looks_like_a_value) &&
        rest.front().cells.size() >= named->count &&
        rest.front().cells.back().find(' ') == std::string::npos) {
      break;
    }
    if (const auto columns = as_header(rest.front())) {
      named = columns;
      rows = rest.subspan(1);
    }
  }
  if (named && named->party) return *named;
  const CsvRow* heading = nullptr;
  for (; !rows.empty() && std::ranges::none_of(rows.front().cells, looks_like_a_value);
       rows = rows.subspan(1)) {
    heading = &rows.front();
    if (table.notes.size() < 5)
      table.notes.push_back(
          fmt::format("line {} holds no number, and is taken as a title", heading->line));
  }
  if (rows.empty()) throw InputError("it holds no values");
  return named ? *named : guess_columns(rows, heading);
}

// A spreadsheet keeps 15 digits, and may write the rest as zeros.
bool may_be_rounded(std::string_view number) {
  return number.size() >= 18 && made_of(number, decimal_digits) &&
         made_of(number.substr(15), "0") && !made_of(number.substr(10), "0");
}

void check_cells(const CsvRow& row, const Columns& columns) {
  if (row.cells.size() > columns.count)
    fail_at(row,
            fmt::format("it has {} cells where the table has {}; is there a comma in a number?",
                        row.cells.size(), columns.count));
  if (columns.value >= row.cells.size() || row.cells[columns.value].empty())
    fail_at(row, "it has no value");
  if (first_used(row) < columns.value && !columns.party)
    fail_at(row, "it has a cell before the column of values");
  if (columns.party && (*columns.party >= row.cells.size() || row.cells[*columns.party].empty()))
    fail_at(row, "it has no party");
}

}  // namespace

InputTable read_input_table(std::string_view text, const std::vector<std::string>& names,
                            const std::vector<std::size_t>& owners) {
  const std::vector<CsvRow> all = read_csv(text);
  std::span rows(all);
  InputTable table;
  const Columns columns = find_columns(rows, table);
  if (rows.empty()) throw InputError("it holds no values");
  Places places(names, owners);
  std::map<std::size_t, InputTable::Entry> entries;
  for (const CsvRow& row : rows) {
    check_cells(row, columns);
    const std::size_t place =
        columns.party ? places.take(row, row.cells[*columns.party]) : entries.size();
    const std::string number = with_sign(row.cells[columns.value], columns.party.has_value());
    const auto [entry, fresh] = entries.try_emplace(place, row.line, number);
    if (!fresh)
      fail_at(row,
              fmt::format(
                  "party {} is repeated from line {}; --owners says which inputs are one party's",
                  places.owner_of(place), entry->second.line));
    if (may_be_rounded(number) && table.notes.size() < 5)
      table.notes.push_back(fmt::format(
          "line {}: {} ends in zeros after 15 digits, as it would if a spreadsheet had rounded it",
          row.line, excerpt(number)));
  }
  for (auto& [place, entry] : entries) {
    if (place != table.entries.size())
      throw InputError(fmt::format(
          "line {}: it has party {}, but {}party {} is missing", entry.line, places.owner_of(place),
          owners.empty() ? "" : "an input of ", places.owner_of(table.entries.size())));
    table.entries.push_back(std::move(entry));
  }
  table.by_name = places.used_names();
  return table;
}

}  // namespace qmpc
