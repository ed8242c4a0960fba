#pragma once

#include <ostream>

#include "cli/common/transcript.hpp"

namespace qmpc::cli {

// Prints a transcript as text, as it comes.
class Trace {
 public:
  Trace(std::ostream& out, const Conditions& conditions, bool whole_messages);

  void print(const Transcript::Line& line);
  void finish(const Transcript& transcript);

 private:
  std::ostream* out_;
  const Conditions* conditions_;
  bool whole_;
  std::optional<Round> round_;
};

}  // namespace qmpc::cli
