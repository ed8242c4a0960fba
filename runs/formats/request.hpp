#pragma once

#include <optional>

#include "runs/formats/bristol.hpp"
#include "runs/formats/files.hpp"

namespace qmpc {

// A run as a user asks for it, on the command line or through the library.
struct Request {
  std::string subject = "mpc";
  std::uint64_t seed = 1;
  std::optional<std::size_t> parties;
  std::optional<std::size_t> corrupt;
  std::vector<std::size_t> corrupt_ids;
  std::optional<std::size_t> quorum_size;
  std::optional<std::size_t> quorums;
  double failure = default_failure;
  std::optional<std::size_t> corrupt_seats;
  std::optional<std::string> network;
  std::optional<std::string> adversary;
  std::optional<std::string> sizes;
  std::vector<std::string> ideal;
  bool beyond_threshold = false;

  std::string circuit;
  std::optional<std::string> circuit_info;
  std::vector<std::string> inputs;
  std::vector<std::string> input_files;
  std::string gadget = "paper";
  std::optional<std::string> cmpc;
  std::optional<std::string> schedule;
  std::optional<std::uint64_t> field;
  std::string bit_order = "lsb";
  std::optional<std::size_t> group;
  std::optional<std::size_t> width;
  bool is_signed = false;
  std::vector<std::size_t> owners;
  std::vector<std::string> reveal_to;
  FileReader read = read_file;
};

// The note for an option that is valid, and changes nothing in this run.
[[nodiscard]] std::string no_effect(std::string_view option, std::string_view why);
// The idealised parts that an MPC of this design never calls.
[[nodiscard]] Idealised uncalled(const Idealised& parts, const Design& design, Network network);

// All of these fill in defaults, and throw InputError.

[[nodiscard]] PartySet corrupt_ids_from(const Request& request, std::size_t n);

// The theorem whose threshold the number of corrupt parties must meet.
enum class Threshold : std::uint8_t { mpc, quorums };
[[nodiscard]] Conditions conditions_from(const Request& request, std::size_t n,
                                         Threshold theorem = Threshold::mpc);

// BGW unless another is named, or the seating has only another.
[[nodiscard]] Cmpc cmpc_from(const std::optional<std::string>& name, Seating seating);

// What `plan` gives.
[[nodiscard]] std::size_t planned_quorum_size(std::size_t n, std::size_t t, Network network,
                                              double failure = default_failure,
                                              const Design& design = Seating::paper);
[[nodiscard]] std::size_t quorum_size_from(const Request& request, const Conditions& conditions,
                                           const Design& design = Seating::paper);
// Of the disjoint seating; 0 for as many as fit.
[[nodiscard]] std::size_t quorum_count_from(const Request& request);

// Of a request that names a file, and no built-in.
[[nodiscard]] CircuitFile circuit_from(const Request& request);

// `notes` gets what the user should check about the files and the options.
[[nodiscard]] Scenario scenario_from(const Request& request, std::vector<std::string>& notes);

}  // namespace qmpc
