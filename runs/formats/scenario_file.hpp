#pragma once

#include <string>
#include <string_view>

#include "runs/scenario.hpp"

// The format is in docs/formats.md. Every later release must read what this one writes.
namespace qmpc {

inline constexpr std::uint64_t scenario_format_version = 1;

[[nodiscard]] std::string scenario_to_text(const Scenario& scenario);
// Throws InputError unless the text is a valid scenario.
[[nodiscard]] Scenario scenario_from_text(std::string_view text);

}  // namespace qmpc
