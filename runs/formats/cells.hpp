#pragma once

#include <optional>
#include <span>

#include "runs/formats/csv.hpp"

// What the cells of a table say, however a person or a spreadsheet wrote them.
namespace qmpc {

inline constexpr std::string_view decimal_digits = "0123456789";

// Throws InputError with the row's line.
[[noreturn]] void fail_at(const CsvRow& row, const std::string& cause);
// Throws if the row has more cells than the table has columns.
void check_width(const CsvRow& row, std::size_t columns);

// The first cell that is not empty.
[[nodiscard]] std::size_t first_used(const CsvRow& row);

[[nodiscard]] bool made_of(std::string_view text, std::string_view alphabet);
// In lower case, and without spaces or punctuation.
[[nodiscard]] std::string folded(std::string_view cell);

// A heading folded, without its unit, and with "no" for a closing #: "Bid #" is no "Bid (EUR)".
[[nodiscard]] std::string heading_of(std::string_view cell);

// The first of the names that some cell has. Throws if two have it.
[[nodiscard]] std::optional<std::size_t> column_named(
    const CsvRow& row, std::initializer_list<std::string_view> names);
[[nodiscard]] std::optional<std::size_t> party_column(const CsvRow& row);

// A whole number without a spreadsheet's dressing. What could be misread stays as it is.
[[nodiscard]] std::string plain_number(std::string_view cell, bool spaces_group);
[[nodiscard]] std::optional<std::size_t> party_in(std::string_view cell);
// Whether the column has each party from 1 to the number of rows.
[[nodiscard]] bool counts_the_rows(std::span<const CsvRow> rows, std::size_t column);

}  // namespace qmpc
