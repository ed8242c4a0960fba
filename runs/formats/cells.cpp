#include "runs/formats/cells.hpp"

#include "runs/words.hpp"

namespace qmpc {
namespace {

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

std::string heading_without_unit(std::string_view cell) {
  return cell.find_first_of("([", 1) == std::string_view::npos ? heading_of(cell) : "";
}

}  // namespace

void fail_at(const CsvRow& row, const std::string& cause) {
  throw InputError(fmt::format("line {}: {}", row.line, cause));
}

void check_width(const CsvRow& row, std::size_t columns) {
  if (row.cells.size() > columns)
    fail_at(row,
            fmt::format("it has {} cells where the table has {}; is there a comma in a number?",
                        row.cells.size(), columns));
}

std::size_t first_used(const CsvRow& row) {
  return static_cast<std::size_t>(std::ranges::find_if_not(row.cells, &std::string::empty) -
                                  row.cells.begin());
}

bool made_of(std::string_view text, std::string_view alphabet) {
  return !text.empty() && text.find_first_not_of(alphabet) == std::string_view::npos;
}

std::string folded(std::string_view cell) {
  std::string letters;
  for (const char c : cell) {
    if (c >= 'A' && c <= 'Z') letters += static_cast<char>(c - 'A' + 'a');
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) letters += c;
  }
  return letters;
}

std::string heading_of(std::string_view cell) {
  const std::string word = folded(cell.substr(0, cell.find_first_of("([", 1)));
  const bool numbers =
      cell.find('#', 1) != std::string_view::npos || cell.find("\u2116") != std::string_view::npos;
  return numbers ? word + "no" : word;
}

std::optional<std::size_t> column_named(const CsvRow& row,
                                        std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    // The name alone goes before the name with a unit.
    for (const auto read : {&heading_without_unit, &heading_of}) {
      const auto count = std::ranges::count(row.cells, name, read);
      if (count > 1) fail_at(row, fmt::format("two columns are called '{}'", name));
      if (count == 1) return std::ranges::find(row.cells, name, read) - row.cells.begin();
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> party_column(const CsvRow& row) {
  return column_named(row, {"party", "parties", "partyid", "partyno", "partynumber", "owner",
                            "player", "bidder", "ownerno", "playerno", "bidderno", "id", "idno",
                            "name", "ownerid", "playerid", "bidderid"});
}

// A spreadsheet may show a minus as U+2212, or as brackets.
std::string plain_number(std::string_view cell, bool spaces_group) {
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

bool counts_the_rows(std::span<const CsvRow> rows, std::size_t column) {
  std::vector<bool> seen(rows.size() + 1);
  return std::ranges::all_of(rows, [&](const CsvRow& row) {
    const std::size_t party =
        column < row.cells.size() ? party_in(row.cells[column]).value_or(0) : 0;
    return party >= 1 && party <= rows.size() && !seen[party] && (seen[party] = true);
  });
}

}  // namespace qmpc
