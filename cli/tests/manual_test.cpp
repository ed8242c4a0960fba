#include <filesystem>
#include <regex>

#include "cli/html/sources.hpp"
#include "cli/tests/support.hpp"
#include "properties/audit/audit.hpp"
#include "runs/words.hpp"

namespace qmpc {

namespace {

std::vector<std::string> paths_in(std::string_view line) {
  std::vector<std::string> paths;
  const auto parts = split(line, '`');
  for (std::size_t k = 1; k < parts.size(); k += 2) {
    if (parts[k].find('/') != std::string_view::npos && parts[k].ends_with("pp"))
      paths.emplace_back(parts[k]);
  }
  return paths;
}

// In the file or its header.
bool names_protocol(std::string path, int number) {
  std::string text(cli::source_text(path).value());
  text += cli::source_text(path.replace(path.size() - 3, 1, "h")).value_or("");
  return std::ranges::any_of(std::string_view("),. "), [&](char after) {
    return text.find("Protocol " + std::to_string(number) + after) != std::string::npos;
  });
}

TEST(Manual, TheMapGivesEachProtocolFilesThatNameIt) {
  int number = 0;
  for (const std::string_view line : split(cli::source_text("docs/map.md").value(), '\n')) {
    if (!line.starts_with("| Protocol ")) continue;
    EXPECT_TRUE(line.starts_with("| Protocol " + std::to_string(++number) + " |"));
    EXPECT_FALSE(paths_in(line).empty());
    for (const std::string& path : paths_in(line))
      EXPECT_TRUE(names_protocol(path, number)) << line;
  }
  EXPECT_EQ(number, 17);
  EXPECT_FALSE(names_protocol("impl/paper/sync/gen_rand.cpp", 2));
}

using Steps = std::multiset<std::string>;  // Such as "Protocol 1, step 2(a) in FILE".

Steps marked_in(std::span<const cli::SourceFile> files) {
  const std::regex mark(R"(// (Protocol \d+, step \d+(\([a-z]\))?)\.)");
  Steps steps;
  for (const auto& [path, text] : files) {
    if (path.ends_with(".md")) continue;
    for (std::cregex_iterator at(text.begin(), text.end(), mark); at != std::cregex_iterator();
         ++at)
      steps.insert(fmt::format("{} in {}", at->str(1), path));
  }
  return steps;
}

TEST(Manual, EachStepOfTheMapIsMarkedOnceInItsFile) {
  Steps mapped;
  for (const std::string_view line : split(cli::source_text("docs/map.md").value(), '\n')) {
    const std::vector<std::string_view> cells = split(line, '|');
    if (cells.size() != 4 || !integer_in<int>(trimmed(cells[1]))) continue;
    for (const std::string_view step : split(cells[2], ','))
      mapped.insert(fmt::format("Protocol {}, step {} in {}", trimmed(cells[1]), trimmed(step),
                                paths_in(line).at(0)));
  }
  EXPECT_EQ(marked_in(cli::source_files()), mapped);
  EXPECT_EQ(std::set(mapped.begin(), mapped.end()).size(), 48U);
  const std::array twice{cli::SourceFile{"a", "// Protocol 3, step 1.\n// Protocol 3, step 1."}};
  EXPECT_EQ(marked_in(twice).count("Protocol 3, step 1 in a"), 2U);
}

TEST(Manual, TheMapGivesEachStatementItsFile) {
  for (const Claim& claim : all_claims()) {
    const auto columns = cli::mapped_files(claim.id);
    ASSERT_EQ(columns.size(), 3U) << claim.id;
    EXPECT_EQ(columns[2], std::vector{cli::place_of(claim.id).value().path}) << claim.id;
    for (const Check& check : claim.checks()) EXPECT_TRUE(cli::place_of(check.id)) << check.id;
  }
}

TEST(Manual, EverySourceFileThatItNamesExists) {
  const std::filesystem::path root = QMPC_SOURCE_DIR;
  std::size_t named = 0;
  for (const auto& page : std::filesystem::directory_iterator(root / "docs")) {
    const std::string text = read_file(page.path());
    for (const std::string_view line : split(text, '\n')) {
      for (const std::string& path : paths_in(line)) {
        EXPECT_TRUE(std::filesystem::exists(root / path)) << page.path() << ": " << path;
        ++named;
      }
    }
  }
  EXPECT_GT(named, 100U);
}

TEST(Manual, EveryErratumIsToldInProse) {
  const std::string_view page = cli::source_text("docs/errata.md").value();
  for (const Erratum& erratum : all_errata()) {
    EXPECT_NE(page.find("### `" + erratum.id + "` (" + erratum.where + ")"), std::string_view::npos)
        << erratum.id;
    const std::string_view before = page.substr(0, page.find("### `" + erratum.id + "`"));
    EXPECT_EQ(before.substr(before.rfind("\n## ") + 5, 2),
              kind_names.at(static_cast<std::size_t>(erratum.kind)).substr(1, 2))
        << erratum.id;
    auto prose = cli::erratum_prose(erratum.id);
    for (const char* label : {"Printed", "Finding", "Repair"})
      EXPECT_TRUE(prose[label].ends_with('.')) << erratum.id;
    EXPECT_TRUE(cli::place_of(erratum.id)) << erratum.id;
  }
}

}  // namespace

}  // namespace qmpc
