#pragma once

#include "properties/engine/test_run.hpp"

// What `qmpc test` found, for people, for scripts and for a CI server.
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

  [[nodiscard]] bool passed() const { return why.empty(); }
  void fail(const std::string& reason, const Scenario& counterexample, const std::string& path);
  [[nodiscard]] std::string text() const;
};

// Such as "4 parties, q = 4, 1 corrupt, 2 moves".
[[nodiscard]] std::string size_of(const Scenario& scenario);

[[nodiscard]] std::string tests_summary(const std::vector<Tested>& results);
[[nodiscard]] std::string tests_json(const std::vector<Tested>& results, std::uint64_t seed);
[[nodiscard]] std::string junit_xml(const std::vector<Tested>& results);

}  // namespace qmpc::cli
