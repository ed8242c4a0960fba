#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace qmpc::cli {

// The command line as typed. Each subcommand reads its own part.
struct Options {
  std::uint64_t seed = 1;
  bool json = false;

  std::optional<std::size_t> parties;
  std::optional<std::size_t> corrupt;
  std::vector<std::size_t> corrupt_ids;
  std::optional<std::size_t> quorum_size;
  std::optional<std::size_t> corrupt_seats;
  std::optional<std::string> network;
  std::optional<std::string> adversary;
  std::vector<std::string> ideal;
  bool beyond_threshold = false;

  std::string circuit;
  std::vector<std::string> inputs;
  std::optional<std::string> inputs_file;
  std::string gadget = "paper";
  std::optional<std::uint64_t> field;
  std::string bit_order = "lsb";
  std::optional<std::string> save;

  std::size_t threshold = 0;
  std::optional<std::size_t> flags;
  bool as_printed = false;
  bool naive = false;

  double failure = 0.01;

  std::string scenario_file;
  bool trace = false;

  std::vector<std::string> only;
  bool deep = false;
};

}  // namespace qmpc::cli
