#pragma once

#include "cli/common/shared_options.hpp"
#include "properties/costs/planner.hpp"
#include "runs/formats/request.hpp"

namespace qmpc::cli {

// The command line as typed. Each subcommand reads its own part.
struct Options : Request, Display {
  std::set<std::string> given;  // The long names of the options that were typed.
  bool json = false;
  bool force = false;
  std::optional<std::string> save;

  std::size_t threshold = 0;
  std::optional<std::size_t> flags;
  bool as_printed = false;
  bool naive = false;

  struct Plan {
    std::optional<std::size_t> committees;
    std::optional<std::string> bad_from;
    std::optional<std::size_t> gates;
    std::optional<std::size_t> depth;
    std::optional<double> corrupt_share;
    Link link;
  } plan;

  struct Sweep {
    std::string circuit = "layered";
    std::vector<std::size_t> parties;
    std::vector<std::size_t> gates;
    std::vector<std::size_t> gates_per_party{1};
    std::vector<std::size_t> depths;
    std::vector<std::string> gadgets{"paper", "lean", "flat"};
    std::vector<std::string> cmpcs;
    std::vector<std::string> networks;
    std::vector<std::string> baselines;
    std::optional<double> corrupt_share;
    bool build_quorums = false;
    bool crossover = false;
    double budget = 2;
  } sweep;

  TestOptions test;

  std::string scenario_file;
  bool shrink = false;

  std::vector<std::string> only;
  bool deep = false;
  bool hurried = false;
  bool no_proofs = false;
  bool on_model = false;
  std::string failures = "qmpc-failures";
};

}  // namespace qmpc::cli
