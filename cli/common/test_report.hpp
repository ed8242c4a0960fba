#pragma once

#include "runs/trial_counts.hpp"

// What `qmpc test` or a user's test program found, for people, for scripts and for a CI server.
namespace qmpc::cli {

struct Tested {
  std::string id;
  std::string control{};
  std::string judge{};  // Empty for a check that has no generator.
  std::vector<std::string> controls{};
  std::string skipped{};  // Why, if it did not run.
  std::size_t saved = 0;  // Failures from before that ran first.
  TestRun run{};
  double seconds = 0;
  std::string why{};  // Empty unless it failed.
  std::string size{};
  std::string file{};
  std::map<std::size_t, Cost> costs{};                      // By n: the most that any trial took.
  std::string command{};                                    // That shows the failure.
  std::vector<std::pair<std::string, std::string>> rows{};  // Further lines, each with its label.

  [[nodiscard]] bool passed() const { return why.empty(); }
  // How the names of its saved failures begin.
  [[nodiscard]] std::string prefix() const {
    return id + (control.empty() ? "" : "+" + control) + ".";
  }
  [[nodiscard]] std::vector<std::string> saved_failures(const std::string& folder) const;
  // The name has a hash of the content, so that no failure is written over another.
  [[nodiscard]] std::string path_for(const std::string& folder, const std::string& text) const;
  [[nodiscard]] std::string text() const;
};

// Such as "4 parties, q = 4, 1 corrupt, 2 moves".
[[nodiscard]] std::string size_of(const Conditions& conditions, std::optional<std::size_t> q = {});

[[nodiscard]] std::string tests_summary(const std::vector<Tested>& results);
[[nodiscard]] std::string tests_json(const std::vector<Tested>& results, std::uint64_t seed);
[[nodiscard]] std::string junit_xml(const std::vector<Tested>& results);

}  // namespace qmpc::cli
