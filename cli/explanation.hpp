#pragma once

#include "cli/commands.hpp"
#include "cli/html/diagram.hpp"
#include "cli/trace.hpp"

namespace qmpc::cli {

// The trace and the page of one run, as far as the options ask for them.
class Explanation {
 public:
  [[nodiscard]] static bool wanted(const Options& options) { return options.trace || options.html; }
  Explanation(const Scenario& scenario, const Options& options, const Console& console);

  // The tap is to call `add`.
  void attach(World::Probes& probes) { transcript_.attach(probes); }
  void add(Round round, const Envelope& envelope) { transcript_.add(round, envelope); }
  void end_run();
  void write_page(bool passed, const std::string& report);

 private:
  void keep(const Transcript::Line& line, std::vector<Transcript::Line>& lines);
  void simulate();

  const Options* options_;
  Story story_;
  bool too_long_ = false;
  Transcript transcript_;
  std::optional<Trace> trace_;
};

}  // namespace qmpc::cli
