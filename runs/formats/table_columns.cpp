#include "runs/formats/table_columns.hpp"

#include <array>
#include <set>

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
  const auto digits =
      static_cast<std::size_t>(std::ranges::count_if(word, [](char c) { return c <= '9'; }));
  // Such as "17 EUR" and "EUR 17".
  const bool amount = word.size() <= digits + 3 && cell.front() != '#';
  return made_of(word, "0123456789abcdefx") || std::ranges::count(failures, word) != 0 ||
         (digits > 0 && (one_word || amount));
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

}  // namespace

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

bool has_header(std::string_view text) {
  try {
    std::vector<std::string> notes;
    const std::vector<CsvRow> rows = read_csv(text);
    return find_header(rows, notes) != nullptr;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace qmpc
