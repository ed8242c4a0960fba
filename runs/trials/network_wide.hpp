#pragma once

#include "runs/evaluation.hpp"
#include "runs/trials/trial.hpp"
#include "spec/functionalities/output.hpp"

// The trials in which all n parties have an output.
namespace qmpc {

[[nodiscard]] Values flat_output(const PartyOutput& output);

// Q_2 holds the first input wire masked, and everybody is to learn it.
class OutputTrial : public Trial {
 public:
  OutputTrial(const Scenario& scenario, std::size_t copy);
  Task<> play(Party& party, Toolbox& tools, Outputs& outputs) const override;
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

  [[nodiscard]] spec::Output functionality(const spec::Coins& coins) const;
  [[nodiscard]] const Plan* public_facts() const { return &plan_; }
  [[nodiscard]] Outputs flatten(Element y) const;

 protected:
  [[nodiscard]] const Conditions& conditions() const { return *conditions_; }
  [[nodiscard]] const spec::MaskedWire& wire() const { return wire_; }

 private:
  const Conditions* conditions_;
  Plan plan_;
  spec::MaskedWire wire_;
};

// A whole MPC, for comparing views. Its correctness is checked by `evaluate`.
class MpcTrial {
 public:
  MpcTrial(const Scenario& scenario, std::size_t /*copy*/)
      : scenario_(&scenario),
        setup_(setup_of(scenario, Blocks(evaluator_of(scenario.conditions.cmpc)))) {}
  Task<> play(Party& party, Toolbox& tools, Outputs& outputs) const;
  void start(AsyncParty& party, AsyncToolbox& tools, Outputs& outputs) const;

  [[nodiscard]] spec::Mpc functionality(const spec::Coins& /*none*/) const {
    return ideal_mpc(*scenario_);
  }
  [[nodiscard]] const MpcSetup* public_facts() const { return &setup_; }
  [[nodiscard]] Outputs flatten(const spec::Mpc::Computed& computed) const;

 private:
  const Scenario* scenario_;
  MpcSetup setup_;
};

struct AsyncMpcTrial : MpcTrial {
  using MpcTrial::MpcTrial;
  [[nodiscard]] spec::AsyncMpc functionality(const spec::Coins& none) const {
    return {MpcTrial::functionality(none), public_facts()->corrupt()};
  }
};

}  // namespace qmpc
