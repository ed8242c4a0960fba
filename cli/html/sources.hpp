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

// A statement's row in docs/map.md: the files of its spec, its protocol and its properties.
[[nodiscard]] std::vector<std::vector<std::string>> mapped_files(const std::string& id);

// An erratum's paragraphs in docs/errata.md, by their labels, in Markdown.
[[nodiscard]] std::map<std::string, std::string> erratum_prose(const std::string& id);

}  // namespace qmpc::cli
