#pragma once

#include <optional>
#include <span>

#include "runs/formats/csv.hpp"

// Where the rows of an input table begin, and which columns hold its parties and its values.
namespace qmpc {

struct TableColumns {
  std::optional<std::size_t> party;
  std::size_t value = 0;
  std::size_t count = 1;
};

// Takes the titles and the header off the rows. `notes` gets what was skipped or ignored. Throws
// InputError where it would have to guess.
[[nodiscard]] TableColumns find_columns(std::span<const CsvRow>& rows,
                                        std::vector<std::string>& notes);

// Whether the text is a table with a header above its first numbers.
[[nodiscard]] bool has_header(std::string_view text);

}  // namespace qmpc
