#pragma once

#include "cli/common/transcript.hpp"

namespace qmpc::cli {

struct Story {
  const Conditions* conditions;
  std::string subject;
  std::string control;
  std::vector<Transcript::Line> real{};
  std::vector<Transcript::Line> simulated{};
  std::string no_simulator{};  // Why there is no simulated run, if there is none.
  bool whole_messages = false;
  bool passed = true;
  std::string report{};  // As the command prints it.
};

// More lines would make a page that no browser lays out.
inline constexpr std::size_t most_lines_drawn = 100000;

// The run as a sequence diagram, on one page that loads nothing and runs no script.
[[nodiscard]] std::string diagram_page(const Story& story);

}  // namespace qmpc::cli
