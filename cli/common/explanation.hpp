#pragma once

#include "cli/common/diagram.hpp"
#include "cli/common/trace.hpp"

namespace qmpc::cli {

// The trace and the page of one run, as far as the options ask for them.
class Explanation {
 public:
  // Runs the ideal world under these probes. It throws InputError if there is none.
  using Simulate = std::function<void(const World::Probes&)>;

  // The story need only say what runs. A trace goes to `out`.
  Explanation(Story story, const Display& options, std::ostream& out);

  // The tap is to call `add`.
  void attach(World::Probes& probes) { transcript_.attach(probes); }
  void add(Round round, const Envelope& envelope) { transcript_.add(round, envelope); }
  void flush(std::ostream& out) {
    transcript_.finish();
    out.flush();
  }
  void end_run();
  void write_page(bool passed, const std::string& report, const Simulate& ideal);

 private:
  void keep(const Transcript::Line& line, std::vector<Transcript::Line>& lines);
  void simulate(const Simulate& ideal);

  const Display* options_;
  Story story_;
  bool too_long_ = false;
  Transcript transcript_;
  std::optional<Trace> trace_;
};

}  // namespace qmpc::cli
