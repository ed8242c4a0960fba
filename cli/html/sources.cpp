#include "cli/html/sources.hpp"

#include <algorithm>

#include "runs/words.hpp"

namespace qmpc::cli {

std::optional<std::string_view> source_text(std::string_view path) {
  const auto found = std::ranges::find(source_files(), path, &SourceFile::path);
  return found == source_files().end() ? std::nullopt : std::optional(found->text);
}

// The function of the same name if there is one, and else the line that lists it.
std::optional<Place> place_of(const std::string& id) {
  std::string function = id;
  std::ranges::replace(function, '-', '_');
  for (const auto& [path, text] : source_files()) {
    const std::size_t listed = text.find("\"" + id + "\",");
    if (listed == std::string_view::npos || !path.starts_with("properties/")) continue;
    const std::size_t at = std::min({listed, text.find("Finding " + function + "("),
                                     text.find("Demonstration " + function + "(")});
    return Place{std::string(path),
                 1 + static_cast<std::size_t>(std::ranges::count(text.substr(0, at), '\n'))};
  }
  return std::nullopt;
}

std::vector<Step> marked_steps() {
  constexpr std::string_view opening = "// Protocol ";
  constexpr std::string_view middle = ", step ";
  std::vector<Step> steps;
  for (const auto& [path, text] : source_files()) {
    if (text.find(opening) == std::string_view::npos) continue;
    std::size_t number = 0;
    for (const std::string_view line : split(text, '\n')) {
      ++number;
      const std::string_view mark = trimmed(line);
      const std::size_t comma = mark.find(middle);
      if (!mark.starts_with(opening) || comma == std::string_view::npos) continue;
      const auto protocol =
          integer_in<std::size_t>(mark.substr(opening.size(), comma - opening.size()));
      const std::string_view rest = mark.substr(comma + middle.size());
      if (protocol)
        steps.push_back(
            {*protocol, std::string(rest.substr(0, rest.find('.'))), {std::string(path), number}});
    }
  }
  std::ranges::sort(steps, {},
                    [](const Step& step) { return std::pair(step.protocol, step.number); });
  return steps;
}

std::vector<std::string> MapRow::files() const {
  std::vector<std::string> found;
  for (const std::string& cell : cells) {
    const std::vector<std::string_view> parts = split(cell, '`');
    for (std::size_t k = 1; k < parts.size(); k += 2) found.emplace_back(parts[k]);
  }
  return found;
}

std::vector<MapRow> map_rows(std::string_view heading) {
  std::vector<MapRow> rows;
  bool inside = false;
  for (const std::string_view line : split(source_text("docs/map.md").value(), '\n')) {
    if (line.starts_with("## ")) inside = line.substr(3) == heading;
    if (!inside || !line.starts_with('|')) continue;
    MapRow& row = rows.emplace_back();
    for (const std::string_view cell : split(line.substr(1), '|'))
      row.cells.emplace_back(trimmed(cell));
    if (line.starts_with("|---")) rows.clear();
  }
  return rows;
}

std::vector<std::vector<std::string>> mapped_files(const std::string& id) {
  std::vector<std::vector<std::string>> columns;
  for (const MapRow& row : map_rows("Statements")) {
    if (row.cells.at(0) != "`" + id + "`") continue;
    for (const std::string& cell : std::span(row.cells).subspan(1))
      columns.push_back(MapRow{{cell}}.files());
  }
  return columns;
}

std::map<std::string, std::string> erratum_prose(const std::string& id) {
  std::map<std::string, std::string> paragraphs;
  bool inside = false;
  std::string label;
  for (const std::string_view line : split(source_text("docs/errata.md").value(), '\n')) {
    if (line.starts_with('#')) inside = line.starts_with("### `" + id + "`");
    if (inside && line.starts_with("- **")) {
      label = line.substr(4, line.find(".**") - 4);
      paragraphs[label] = line.substr(label.size() + 8);
    } else if (inside && line.starts_with("  ")) {
      paragraphs[label] += line.substr(1);
    }
  }
  return paragraphs;
}

}  // namespace qmpc::cli
