#pragma once

#include <iterator>
#include <sstream>

#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "properties/engine/tests/support.hpp"

namespace qmpc {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;

  [[nodiscard]] nlohmann::json json() const { return nlohmann::json::parse(out); }
  [[nodiscard]] bool shows(const std::string& text) const {
    return out.find(text) != std::string::npos;
  }
};

// Words are split at spaces, but for the file, which stands wherever a word is FILE.
inline Outcome qmpc(const std::string& command, const std::string& file = "") {
  std::istringstream words(command);
  std::vector<std::string> arguments{std::istream_iterator<std::string>(words), {}};
  std::ranges::replace(arguments, "FILE", file);
  std::ostringstream out;
  std::ostringstream err;
  const int status = cli::run(arguments, out, err);
  return {status, out.str(), err.str()};
}

inline testing::AssertionResult is_refused(const Outcome& outcome, const std::string& cause) {
  if (outcome.status == 2 && outcome.out.empty() && outcome.err.find(cause) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure()
         << "wanted '" << cause << "', got status " << outcome.status << ": " << outcome.err;
}

inline std::string scratch_file(const std::string& suffix, const std::string& content) {
  const std::string path = scratch_path(suffix);
  write_file(path, content);
  return path;
}

// Whether replaying the file gives this result of `eval --json`, from the same messages.
inline bool replays_as(const std::string& file, const Outcome& saved) {
  auto expected = saved.json();
  expected["same_messages"] = true;
  return qmpc("replay FILE --json", file).json() == expected;
}

}  // namespace qmpc
