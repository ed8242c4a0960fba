#pragma once

#include <optional>
#include <string>
#include <vector>

namespace qmpc::cli {

// How one run is to be shown.
struct Display {
  bool trace = false;
  std::optional<std::string> html;
  bool only_marked = false;
  bool whole_messages = false;
  std::vector<std::size_t> traced_parties;
  std::vector<std::string> traced_instances;

  [[nodiscard]] bool explains() const { return trace || html; }
  // Throws InputError for a filter with nothing to filter.
  void refuse_idle_filters() const;
};

// What `qmpc test` and a user's test program both take.
struct TestOptions {
  static constexpr std::size_t usual_trials = 100;

  std::optional<std::size_t> trials;
  std::optional<double> seconds;
  std::optional<std::size_t> gates;
  std::string control;
  std::optional<std::string> junit;

  void validate() const;  // Throws InputError.
};

}  // namespace qmpc::cli
