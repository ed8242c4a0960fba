#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace qmpc {

struct CsvRow {
  std::size_t line = 0;
  std::vector<std::string> cells;  // Unquoted and trimmed. The last is not empty.
};

inline constexpr std::size_t max_csv_rows = std::size_t{1} << 21U;
inline constexpr std::size_t max_csv_cells = std::size_t{1} << 23U;

// The rows that are not empty. The separator is a tab, a semicolon, a comma or a bar: the one that
// a first line `sep=;` names, or else the one on the most lines. Throws InputError with the line.
[[nodiscard]] std::vector<CsvRow> read_csv(std::string_view text);

}  // namespace qmpc
