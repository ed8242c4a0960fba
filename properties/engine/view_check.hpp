#pragma once

#include "properties/engine/family.hpp"
#include "properties/engine/statement.hpp"
#include "properties/engine/worlds.hpp"
#include "properties/views/compare.hpp"
#include "runs/examples.hpp"
#include "runs/trials/subjects.hpp"

namespace qmpc {

using Names = std::vector<std::string_view>;

inline Names every_adversary(Network network = Network::sync) {
  Names names;
  for (const NamedAttack& attack : named_attacks()) {
    if (attack.attacks_mpc(network)) names.push_back(attack.name);
  }
  return names;
}

inline Names async_adversaries(const Effort& effort, const Names& usual) {
  return effort.deep ? every_adversary(Network::async) : usual;
}

// Builds up a finding from comparisons of one strength.
class ViewCheck {
 public:
  ViewCheck(Evidence evidence, const Effort& effort) : effort_(effort), finding_{evidence} {}

  // The example against each adversary, with P_1 (who deals) honest and then corrupt.
  ViewCheck& against(Example example, const Names& adversaries,
                     const std::vector<std::string>& subjects = {});

  ViewCheck& against(const Scenario& scenario, const std::string& name,
                     const std::vector<std::string>& subjects = {});

  // Also at q = 5 and q = 8, where f is 2, if the effort allows.
  ViewCheck& at_each_size(Example example);

  // The same for generated scenarios. Those that the exact method cannot describe are left out.
  ViewCheck& against(Family family, std::size_t trials);

  ViewCheck& rejects(const std::string& name, std::uint64_t prime, const Sampler& real,
                     const Sampler& ideal);

  // A control counts only if its outputs are right, so that nothing but the views gives it away.
  ViewCheck& rejects(const Worlds& worlds, const Flaw& flaw);
  ViewCheck& rejects(const Example& e, const Flaw& f) { return rejects(Worlds(scenario_of(e)), f); }
  ViewCheck& rejects_another_input(const char* name, const Example& example);

  ViewCheck& rejects_one_seat_more(Example example);

  [[nodiscard]] Scenario scenario_of(Example example) const;

  Finding done();

 private:
  [[nodiscard]] Comparison compare(std::uint64_t prime, const Sampler& real, const Sampler& ideal,
                                   bool control = false) const;

  void record(const Comparison& comparison, const std::string& where);

  Effort effort_;
  Finding finding_;
  std::size_t comparisons_ = 0;
  std::size_t attacked_ = 0;
  std::set<std::size_t> sizes_;
  std::string first_detail_;
};

inline constexpr const char* unrefreshed = "a product opened without fresh randomness";
inline constexpr const char* dummies = "the paper's dummy-input simulator";

}  // namespace qmpc
