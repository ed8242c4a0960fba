// Holds this version to what each release saved, printed and took. The files beside it never
// change.

#include "cli/html/sources.hpp"
#include "cli/tests/support.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

struct Released {
  const char* version;
  std::size_t results;
  bool has_digests;

  [[nodiscard]] std::string path_of(std::string_view name) const {
    return fmt::format("{}/cli/tests/release-{}/{}", QMPC_SOURCE_DIR, version, name);
  }
};

class Release : public testing::TestWithParam<Released> {};
INSTANTIATE_TEST_SUITE_P(Each, Release,
                         testing::Values(Released{"0.1.0", 17, false},
                                         Released{"0.2.0", 21, true}));

std::map<std::string, std::string> released_table(const std::string& path) {
  std::map<std::string, std::string> rows;
  const std::string text = read_file(path);
  for (const std::string_view line : split(text, '\n'))
    rows.emplace(split(line, '\t').at(0), split(line, '\t').at(1));
  return rows;
}

// Every key is still there with its type, and no name has left a list of names.
bool has_keys_of(const nlohmann::json& now, const nlohmann::json& then, bool names) {
  if (then.is_null() || (then.is_number() && now.is_number())) return true;
  if (now.type() != then.type()) return false;
  if (then.is_primitive()) return !names || now == then;
  return std::ranges::all_of(then.items(), [&](const auto& item) {
    const auto fits = [&](const auto& value) { return has_keys_of(value, item.value(), names); };
    if (then.is_object()) return now.contains(item.key()) && fits(now[item.key()]);
    return (now.empty() && !names) || std::ranges::any_of(now, fits);
  });
}

TEST_P(Release, CommandsKeepTheirKeysAndScenariosTheirResults) {
  const auto rows = released_table(GetParam().path_of("results.tsv"));
  EXPECT_EQ(rows.size(), GetParam().results);
  for (const auto& [command, printed] : rows) {
    auto then = nlohmann::json::parse(printed);
    const bool replay = command.starts_with("replay ");
    const auto now = qmpc(replay ? "replay FILE --json" : command + " --json",
                          replay ? GetParam().path_of(command.substr(7)) : "")
                         .json();
    EXPECT_TRUE(has_keys_of(now, then, command == "list")) << command;
    EXPECT_FALSE(has_keys_of(now, {{"no such key", 1}}, false));
    if (!replay) continue;
    EXPECT_EQ(now.at("same_messages").is_boolean(), GetParam().has_digests);
    // These follow the messages, which may change.
    for (const char* key : {"cost", "phases", "deviations", "caught", "same_messages",
                            "estimated_seconds", "estimated_bytes"})
      then.erase(key);
    for (const auto& [key, value] : then.items()) EXPECT_EQ(now.at(key), value) << command << key;
  }
}

TEST_P(Release, CommandsKeepTheirOptions) {
  for (const auto& [command, options] : released_table(GetParam().path_of("options.tsv"))) {
    const Outcome help = qmpc(command + " --help");
    for (const std::string_view option : split(options, ' '))
      EXPECT_TRUE(help.shows(std::string(option) + " ") || help.shows(std::string(option) + ","))
          << command << option;
  }
}

}  // namespace
}  // namespace qmpc
