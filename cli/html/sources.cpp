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

std::vector<std::vector<std::string>> mapped_files(const std::string& id) {
  std::vector<std::vector<std::string>> columns;
  for (const std::string_view line : split(source_text("docs/map.md").value(), '\n')) {
    if (!line.starts_with("| `" + id + "` |")) continue;
    const std::vector<std::string_view> cells = split(line, '|');
    for (const std::string_view cell : std::span(cells).subspan(2)) {
      const std::vector<std::string_view> parts = split(cell, '`');
      std::vector<std::string>& files = columns.emplace_back();
      for (std::size_t k = 1; k < parts.size(); k += 2) files.emplace_back(parts[k]);
    }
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
