#pragma once

#include <cstdint>

#include "cli/common/shared_options.hpp"

namespace qmpc::test {

// The command line of a user's test program, after what QMPC_OPTIONS holds.
struct Options : cli::Display {
  std::string program;  // Empty unless test::main runs.
  std::vector<std::string> only;
  cli::TestOptions test;
  std::optional<std::size_t> parties;
  std::optional<std::size_t> quorum_size;
  std::optional<std::string> network;
  std::string failures = "qmpc-failures";
  std::uint64_t seed = 1;
  bool json = false;
  std::optional<std::string> replay;
  bool shrink = false;
  std::string help;  // Set if it was asked for.

  // Throws InputError.
  [[nodiscard]] static Options from(const std::string& program, std::vector<std::string> arguments);
  // The command that shows the failure in this file.
  [[nodiscard]] std::string replay_command(const std::string& path) const;
};

}  // namespace qmpc::test
