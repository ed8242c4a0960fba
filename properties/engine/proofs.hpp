#pragma once

#include <filesystem>
#include <map>

#include "runs/trials/subjects.hpp"

namespace qmpc {

// What `./check proofs` has left beside this program: the theorems that Coq checked, and the
// replayer that it extracted from their model.
class Proofs {
 public:
  // Null if there are none. They are looked for in QMPC_PROOFS, in the build, and where they are
  // installed.
  static const Proofs* find();

  // By name, as Coq prints them.
  [[nodiscard]] const std::map<std::string, std::string>& theorems() const { return theorems_; }
  // Runs the scenario, and has the model play each honest seat again. Gives the first seat, round
  // and field that differ, or nothing. Throws InputError if the model has no such run.
  [[nodiscard]] std::optional<std::string> replay(const Scenario& scenario,
                                                  World::Probes probes = {},
                                                  Checked* checked = nullptr) const;
  // The first line that one of the extracted programs prints for this input.
  [[nodiscard]] std::string ask(const std::string& program, const std::string& input) const;

 private:
  explicit Proofs(const std::filesystem::path& folder);

  std::filesystem::path folder_;
  std::map<std::string, std::string> theorems_;
};

inline constexpr std::array<std::string_view, 8> modelled_subjects{
    "mpc", "ba", "broadcast", "vss-share", "vss-reconst", "gen-rand", "cmpc", "member-cmpc"};

}  // namespace qmpc
