#include "runs/formats/csv.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "runs/words.hpp"

namespace qmpc {

namespace {

// On a tie the earlier wins, since a file with semicolons may have decimal commas.
constexpr std::string_view separators = "\t;,|";

char detect_separator(std::string_view text) {
  std::array<std::size_t, separators.size()> lines{};
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    std::array<bool, separators.size()> seen{};
    bool in_quotes = false;
    for (const char c : trimmed(line)) {
      in_quotes = in_quotes != (c == '"');
      if (const std::size_t k = separators.find(c); k != std::string_view::npos && !in_quotes)
        seen.at(k) = true;
    }
    for (std::size_t k = 0; k < seen.size(); ++k) lines.at(k) += seen.at(k) ? 1U : 0U;
  }
  if (std::ranges::max(lines) == 0) return ',';
  return separators[static_cast<std::size_t>(std::ranges::max_element(lines) - lines.begin())];
}

class CsvReader {
 public:
  explicit CsvReader(std::string_view text) : rest_(text) {
    const bool named = text.starts_with("sep=") && text.size() > 5 && text[5] == '\n';
    separator_ = named ? text[4] : detect_separator(text);
    if (named) rest_.remove_prefix(5);
  }

  [[nodiscard]] bool done() const { return rest_.empty(); }

  CsvRow row() {
    CsvRow found{line_, {}};
    std::size_t column = 0;
    for (char end = separator_; end == separator_; ++column) {
      if (std::string text = cell(); !text.empty()) {
        cells_ += column + 1 - found.cells.size();
        if (cells_ > max_csv_cells)
          fail(fmt::format("the table is above the limit of {} cells", max_csv_cells));
        found.cells.resize(column);
        found.cells.push_back(std::move(text));
      }
      if (done()) break;
      end = take();
    }
    return found;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("line {}: {}", line_, cause));
  }

 private:
  char take() {
    const char c = rest_.front();
    rest_.remove_prefix(1);
    if (c == '\n') ++line_;
    return c;
  }

  // In quotes a separator or a line end is text, and two quotes are one.
  std::string cell() {
    std::string text;
    while (rest_.starts_with(' ') && separator_ != ' ') take();
    const std::size_t opened = line_;
    for (bool first = true; rest_.starts_with('"'); first = false) {
      take();
      if (!first) text += '"';
      if (rest_.find('"') == std::string_view::npos) {
        line_ = opened;
        fail("a quote is opened and never closed");
      }
      for (char c = take(); c != '"'; c = take()) text += c;
    }
    const bool was_quoted = !text.empty();
    const std::size_t length = text.size();
    while (!done() && rest_.front() != separator_ && rest_.front() != '\n') text += take();
    // Joined up, "1"2 would pass for 12.
    if (was_quoted && !trimmed(std::string_view(text).substr(length)).empty())
      text.insert(length, "\"");
    return std::string(trimmed(text));
  }

  std::string_view rest_;
  char separator_;
  std::size_t line_ = 1;
  std::size_t cells_ = 0;
};

}  // namespace

std::vector<CsvRow> read_csv(std::string_view text) {
  std::vector<CsvRow> rows;
  for (CsvReader reader(text); !reader.done();) {
    if (rows.size() == max_csv_rows)
      reader.fail(fmt::format("the table is above the limit of {} rows", max_csv_rows));
    if (CsvRow row = reader.row(); !row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace qmpc
