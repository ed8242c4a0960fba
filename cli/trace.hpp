#pragma once

#include <ostream>

#include "cli/options.hpp"

namespace qmpc::cli {

// Prints a run's messages for a person to follow. In a synchronous run they come round by round,
// and one seat's equal messages share a line.
class Trace {
 public:
  // Throws InputError for a filter that names no party or stage.
  Trace(std::ostream& out, const Conditions& conditions, const Options& options);

  void add(Round round, const Envelope& envelope);
  void finish();

 private:
  struct Wanted {
    Stage stage;
    std::optional<std::size_t> index;
  };
  [[nodiscard]] bool wants(const Envelope& envelope) const;
  [[nodiscard]] std::string name(PartyId party, SeatId seat) const;
  void print_pending();

  std::ostream* out_;
  const Conditions* conditions_;
  Field field_;
  bool whole_;
  PartySet parties_;
  std::vector<Wanted> instances_;
  std::optional<Round> round_;
  std::vector<Envelope> pending_;
  std::size_t shown_ = 0;
  std::size_t seen_ = 0;
};

}  // namespace qmpc::cli
