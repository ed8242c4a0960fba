#pragma once

#include "cli/options.hpp"
#include "properties/runs/scenario.hpp"

namespace qmpc::cli {

// Whose threshold the number of corrupt parties is held to.
enum class Theorem : std::uint8_t { mpc, quorums };
[[nodiscard]] Conditions conditions_from(const Options& options, std::size_t n,
                                         Theorem theorem = Theorem::mpc);
[[nodiscard]] std::size_t quorum_size_from(const Options& options, const Conditions& conditions);

// The scenario that `eval` was asked for, with defaults filled in. Throws InputError.
[[nodiscard]] Scenario scenario_from(const Options& options);

}  // namespace qmpc::cli
