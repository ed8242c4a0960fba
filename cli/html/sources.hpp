#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace qmpc::cli {

// The sources and two pages of the manual, as they were when this program was built. So the report
// shows the very code that it judged, wherever the program is installed.
struct SourceFile {
  std::string_view path;
  std::string_view text;
};
[[nodiscard]] std::span<const SourceFile> source_files();  // Written by cmake/embed.cmake.
[[nodiscard]] std::optional<std::string_view> source_text(std::string_view path);

struct Place {
  std::string path;
  std::size_t line = 0;  // 0 for the whole file.
};
// Where a check or an erratum is defined.
[[nodiscard]] std::optional<Place> place_of(const std::string& id);

// A comment in the code that marks a step of one of the paper's protocols.
struct Step {
  std::size_t protocol = 0;
  std::string number;
  Place place;
};
// In the paper's order.
[[nodiscard]] std::vector<Step> marked_steps();

struct MapRow {
  std::vector<std::string> cells;
  [[nodiscard]] std::vector<std::string> files() const;
};
// Of the table under this heading in docs/map.md.
[[nodiscard]] std::vector<MapRow> map_rows(std::string_view heading);

// A statement's row in docs/map.md: the files of its spec, its protocol and its properties.
[[nodiscard]] std::vector<std::vector<std::string>> mapped_files(const std::string& id);

// An erratum's paragraphs in docs/errata.md, by their labels, in Markdown.
[[nodiscard]] std::map<std::string, std::string> erratum_prose(const std::string& id);

}  // namespace qmpc::cli
