#pragma once

#include "properties/engine/property.hpp"
#include "properties/engine/reach.hpp"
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

// Builds up a finding from comparisons of one strength. A scenario that is beyond that method is
// sampled in the smallest field, and the finding is then only as strong as that.
class ViewCheck {
 public:
  ViewCheck(Evidence evidence, const Effort& effort);
  ViewCheck(ViewTest::Method method, const Effort& effort);

  // The example against each adversary, with P_1 (who deals) honest and then corrupt.
  ViewCheck& against(Example example, const Names& adversaries,
                     const std::vector<std::string>& subjects = {});

  ViewCheck& against(const Scenario& scenario, const std::string& name,
                     const std::vector<std::string>& subjects = {});

  // Also at q = 5 and q = 8, where f is 2, if the effort allows.
  ViewCheck& at_each_size(Example example);

  // The same for generated scenarios.
  ViewCheck& against(Family family, std::size_t trials);

  ViewCheck& rejects(const std::string& name, std::uint64_t prime, const Sampler& real,
                     const Sampler& ideal);

  // A control counts only if its outputs are right, so that nothing but the views gives it away.
  ViewCheck& rejects(const Worlds& worlds, const Flaw& flaw);
  ViewCheck& rejects(const Example& example, const Flaw& flaw);
  ViewCheck& rejects_another_input(const char* name, const Example& example);

  // Some generated scenario must give away the flaw of this id.
  ViewCheck& rejects(Family family, const char* flaw);

  ViewCheck& rejects_simulator(const Example& example, Worlds (*with_simulator)(const Scenario&));

  ViewCheck& rejects_one_seat_more(Example example);

  // One generated scenario by itself, with the few probes of a check's later comparisons.
  [[nodiscard]] Comparison one_trial(Scenario& scenario);

  [[nodiscard]] Scenario scenario_of(Example example) const;

  Finding done();

 private:
  // Some scenarios hide a flaw: the input is the simulator's dummy, or the scheduler leaves it out.
  // So a control is tried on the example at fresh seeds until it shows.
  ViewCheck& at_some_seed(Example example, const std::function<void(Scenario)>& add_control);
  Comparison decide_generated(Scenario& scenario);
  [[nodiscard]] ViewTest test_by(ViewTest::Method method, bool control) const;
  // Leaves in the scenario the field and the test that gave the result.
  Comparison decide(Scenario& scenario, const std::vector<std::string>& subjects,
                    bool generated = false);
  void record(const Comparison& comparison, const Scenario& scenario, const std::string& name);
  [[nodiscard]] std::string methods_used() const;
  [[nodiscard]] bool needs_large_field() const {
    return method_ == ViewTest::Method::exact || method_ == ViewTest::Method::relations;
  }

  Effort effort_;
  ViewTest::Method method_;
  Finding finding_;
  Reach reach_;
  std::size_t attacked_ = 0;
  std::size_t branched_ = 0;
  std::map<ViewTest::Method, std::size_t> comparisons_;
  std::map<ViewTest::Method, std::string> first_detail_;
};

// Generated scenarios of any size, compared by their relations. The flaws are tried on the first
// family.
[[nodiscard]] Check relations_of(const char* id, const Families& families,
                                 const std::vector<const char*>& flaws);

inline constexpr const char* unrefreshed = "a product opened without fresh randomness";

}  // namespace qmpc
