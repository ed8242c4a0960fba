#include "runs/formats/input_table.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>
#include <span>

#include <fmt/format.h>

#include "runs/formats/cells.hpp"
#include "runs/words.hpp"

namespace qmpc {

namespace {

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
  const std::size_t first_digit = word.find_first_of(decimal_digits);
  // Such as "17 EUR" and "EUR 17".
  const bool amount = first_digit <= 3 && cell.front() != '#';
  return made_of(word, "0123456789abcdefx") || std::ranges::count(failures, word) != 0 || amount ||
         (one_word && first_digit != std::string::npos);
}

bool is_number(std::string_view cell) {
  const std::string number = plain_number(cell, true);
  const std::string_view digits = std::string_view(number).substr(number.starts_with('-') ? 1 : 0);
  return made_of(digits, decimal_digits) || digits.starts_with("0x") || digits.starts_with("0X");
}

bool has_digit(std::string_view cell) {
  return cell.find_first_of(decimal_digits) != std::string_view::npos;
}

const std::initializer_list<std::string_view> value_names{
    "value", "values", "inputvalue", "input", "inputs", "bid", "bids", "amount"};

std::size_t first_used(const CsvRow& row) {
  return static_cast<std::size_t>(std::ranges::find_if_not(row.cells, &std::string::empty) -
                                  row.cells.begin());
}

std::optional<TableColumns> as_header(const CsvRow& row) {
  if (std::ranges::any_of(row.cells, [](const std::string& cell) {
        return made_of(cell, decimal_digits) || is_spreadsheet_error(cell);
      }))
    return std::nullopt;
  auto party = party_column(row);
  auto value = column_named(row, value_names);
  const std::size_t first = first_used(row);
  const std::size_t last = row.cells.size() - 1;
  // Of two columns, one name is enough.
  if (first + 1 == last && party && !value) {
    value = first + last - *party;
    if (const std::string heading = heading_of(row.cells[*value]);
        heading.ends_with("no") && std::ranges::count(value_names, std::string_view(heading).substr(
                                                                       0, heading.size() - 2)) > 0)
      fail_at(row, excerpt(row.cells[*value]) +
                       " only numbers the rows, so the table has no column of values");
  }
  if (first + 1 == last && value && !party) party = first + last - *value;
  if (!value || (!party && first != last)) return std::nullopt;
  return TableColumns{party, *value, row.cells.size()};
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

// With no header that we know, the party comes first.
TableColumns guess_columns(std::span<const CsvRow> rows, const CsvRow* heading) {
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

// Whether the column goes up by one from row to row, as the numbers of a register do.
bool is_serial(std::span<const CsvRow> rows, std::size_t column) {
  std::set<std::size_t> numbers;
  for (const CsvRow& row : rows) {
    const auto number = column < row.cells.size() ? party_in(row.cells[column]) : std::nullopt;
    if (!number || !numbers.insert(*number).second) return false;
  }
  return rows.size() > 2 && *numbers.rbegin() - *numbers.begin() < rows.size();
}

// Other columns of numbers may be the ones that were meant. A refusal names them where they are as
// likely as the chosen one, and a note where they are not. The heading 'value' settles it.
void weigh_rivals(const CsvRow& header, std::span<const CsvRow> rows, const TableColumns& columns,
                  std::vector<std::string>& notes) {
  const auto cell = [](const CsvRow& row, std::size_t k) {
    return k < row.cells.size() ? row.cells[k] : "";
  };
  std::vector<std::string> rivals;
  bool as_likely = false;
  const bool serial = is_serial(rows, columns.value);
  for (std::size_t k = 0; k < header.cells.size() && rivals.size() < 20; ++k) {
    const auto has_number = [&](const CsvRow& row) {
      return has_digit(cell(row, k)) && looks_like_a_value(cell(row, k));
    };
    const auto agrees = [&](const CsvRow& row) { return cell(row, k) == cell(row, columns.value); };
    if (k == columns.party || !std::ranges::all_of(rows, has_number) ||
        std::ranges::all_of(rows, agrees))
      continue;
    rivals.push_back(excerpt(header.cells[k]));
    as_likely = as_likely || std::ranges::count(value_names, heading_of(header.cells[k])) > 0 ||
                (serial && !is_serial(rows, k));
  }
  if (rivals.empty()) return;
  const std::string& chosen = header.cells[columns.value];
  if (as_likely && heading_of(chosen) != "value") {
    fail_at(header,
            fmt::format("the values may be under {} or under {}; call the right column 'value'",
                        excerpt(chosen), fmt::join(rivals, " or ")));
  }
  notes.push_back(fmt::format(
      "the values are taken from the column {}, and the parties from {}; the numbers under {} are "
      "ignored",
      excerpt(chosen), excerpt(header.cells[columns.party.value()]), fmt::join(rivals, " and ")));
}

// A header of two columns may have a few lines of one cell above it, whatever they hold.
const CsvRow* header_under_titles(std::span<const CsvRow> rows) {
  for (const CsvRow& row : rows.first(std::min<std::size_t>(rows.size(), 6))) {
    if (first_used(row) + 1 < row.cells.size()) return as_header(row) ? &row : nullptr;
  }
  return nullptr;
}

// A title such as "Bids" reads like a header too, so the last one before the numbers counts.
const CsvRow* find_header(std::span<const CsvRow> rows, std::vector<std::string>& notes) {
  const auto has_numbers_only = [](const CsvRow& row) {
    return std::ranges::all_of(
        row.cells, [](const std::string& cell) { return cell.empty() || is_number(cell); });
  };
  if (const CsvRow* const wide = header_under_titles(rows)) {
    for (; &rows.front() != wide; rows = rows.subspan(1)) {
      if (has_numbers_only(rows.front()))
        notes.push_back(
            fmt::format("line {} is above the header, and is taken as a title", rows.front().line));
    }
  }
  const CsvRow* header = nullptr;
  for (const CsvRow& row : rows) {
    const bool under_header =
        header != nullptr && std::ranges::any_of(row.cells, looks_like_a_value) &&
        row.cells.size() >= header->cells.size() && row.cells.back().find(' ') == std::string::npos;
    if (under_header || has_numbers_only(row)) break;
    if (as_header(row)) header = &row;
  }
  return header;
}

// Takes the title and the header off the rows.
TableColumns find_columns(std::span<const CsvRow>& rows, std::vector<std::string>& notes) {
  const CsvRow* const header = find_header(rows, notes);
  const std::optional<TableColumns> named = header == nullptr ? std::nullopt : as_header(*header);
  if (named) rows = {header + 1, rows.data() + rows.size()};
  if (named && named->party) {
    if (!rows.empty()) weigh_rivals(*header, rows, *named, notes);
    return *named;
  }
  // Under a header, no line with a digit is a title.
  const auto may_be_a_value = [&](const std::string& cell) {
    return looks_like_a_value(cell) || (named && has_digit(cell));
  };
  const CsvRow* heading = nullptr;
  for (; !rows.empty() && std::ranges::none_of(rows.front().cells, may_be_a_value);
       rows = rows.subspan(1)) {
    heading = &rows.front();
    if (notes.size() < 5)
      notes.push_back(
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

void check_cells(const CsvRow& row, const TableColumns& columns) {
  check_width(row, columns.count);
  if (columns.value >= row.cells.size() || row.cells[columns.value].empty())
    fail_at(row, "it has no value");
  if (first_used(row) < columns.value && !columns.party)
    fail_at(row, "it has a cell before the column of values");
  if (columns.party && (*columns.party >= row.cells.size() || row.cells[*columns.party].empty()))
    fail_at(row, "it has no party");
}

// With no column of parties, a value that is missing shifts all later ones.
void note_missing_values(std::string_view text, const std::vector<CsvRow>& all,
                         std::span<const CsvRow> rows, std::size_t column,
                         std::vector<std::string>& notes) {
  std::size_t before = rows.data() == all.data() ? 0 : (rows.data() - 1)->line;
  for (const CsvRow& row : rows) {
    if (row.line > std::exchange(before, row.line) + 1) {
      notes.push_back(fmt::format("line {} is empty, and is skipped; no party gets a value from it",
                                  row.line - 1));
      break;
    }
  }
  const std::string_view last = trimmed(text);
  if (rows.size() > 1 && counts_the_rows(rows, column) &&
      made_of(last.substr(last.size() - 1), ",;|"))
    notes.emplace_back(
        "its one column is taken as the values, though it looks like parties whose values are "
        "missing");
}

}  // namespace

InputTable table_of(std::span<const CsvRow> rows, const TableColumns& columns,
                    const std::vector<std::string>& names, const std::vector<std::size_t>& owners) {
  if (rows.empty()) throw InputError("it holds no values");
  InputTable table;
  Places places(names, owners);
  std::map<std::size_t, InputTable::Entry> entries;
  for (const CsvRow& row : rows) {
    check_cells(row, columns);
    const std::size_t place =
        columns.party ? places.take(row, row.cells[*columns.party]) : entries.size();
    const std::string number = plain_number(row.cells[columns.value], columns.party.has_value());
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
  table.by_party = columns.party.has_value();
  table.by_name = places.used_names();
  return table;
}

bool has_header(std::string_view text) {
  try {
    std::vector<std::string> notes;
    const std::vector<CsvRow> rows = read_csv(text);
    return find_header(rows, notes) != nullptr;
  } catch (const InputError&) {
    return false;
  }
}

InputTable read_input_table(std::string_view text, const std::vector<std::string>& names,
                            const std::vector<std::size_t>& owners) {
  const std::vector<CsvRow> all = read_csv(text);
  std::span rows(all);
  std::vector<std::string> titles;
  const TableColumns columns = find_columns(rows, titles);
  InputTable table = table_of(rows, columns, names, owners);
  if (!columns.party) note_missing_values(text, all, rows, columns.value, table.notes);
  table.notes.insert(table.notes.begin(), titles.begin(), titles.end());
  return table;
}

}  // namespace qmpc
