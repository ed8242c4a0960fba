#pragma once

#include "runs/formats/table_columns.hpp"

namespace qmpc {

struct InputTable {
  struct Entry {
    std::size_t line = 0;
    std::string number;  // Without a spreadsheet's dressing, for `to_wires`.
  };
  std::vector<Entry> entries;      // In the order of the inputs.
  bool by_party = false;           // A column says whose each row is,
  bool by_name = false;            // and by the name of an input.
  std::vector<std::string> notes;  // What the user should check.
};

// The rows under the header, put in the order of the inputs as `read_input_table` does.
[[nodiscard]] InputTable table_of(std::span<const CsvRow> rows, const TableColumns& columns,
                                  const std::vector<std::string>& names,
                                  const std::vector<std::size_t>& owners);

// One value a line, or party and value columns; docs/formats.md has the rules. If the circuit names
// its inputs, a name can stand for a party. With `owners`, the rows of a party are its inputs in
// turn. Throws InputError with the line and the cause.
[[nodiscard]] InputTable read_input_table(std::string_view text,
                                          const std::vector<std::string>& names = {},
                                          const std::vector<std::size_t>& owners = {});

}  // namespace qmpc
