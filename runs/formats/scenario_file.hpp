#pragma once

#include "runs/scenario.hpp"

// The format is in docs/formats.md. Every later release must read what this one writes.
namespace qmpc {

inline constexpr std::uint64_t scenario_format_version = 4;

struct SavedRun {
  Scenario scenario;
  std::string release;                  // Empty in format version 1.
  std::optional<std::string> messages;  // Their digest, if the run came to its end.
};

[[nodiscard]] std::string scenario_to_text(const Scenario& scenario,
                                           const std::optional<std::string>& messages = {});
// Runs the scenario for its digest. One that breaks an invariant gets none.
[[nodiscard]] std::string record(const Scenario& scenario, World::Probes probes = {});
// Throws InputError unless the text is a valid scenario.
[[nodiscard]] SavedRun saved_run_from(std::string_view text);

}  // namespace qmpc
