#include "runs/formats/input_table.hpp"

#include <map>
#include <optional>
#include <span>

#include <fmt/format.h>

#include "runs/formats/cells.hpp"
#include "runs/words.hpp"

namespace qmpc {

namespace {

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
