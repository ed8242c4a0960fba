#pragma once

#include <memory>
#include <stdexcept>

#include "adversaries/simulators/emulation.hpp"
#include "adversaries/simulators/port.hpp"
#include "properties/views/compare.hpp"
#include "runs/trials/trial.hpp"

namespace qmpc {

// One protocol in a run, with what stands in for it in the ideal world.
class Strand {
 public:
  // The functionality and the simulator of one ideal run.
  class Ideal {
   public:
    virtual ~Ideal() = default;
    virtual Task<> emulate(Party& honest) = 0;
    virtual void emulate(AsyncParty& honest) = 0;
    [[nodiscard]] virtual Outputs outputs() const = 0;
  };

  virtual ~Strand() = default;
  virtual Task<> play(Party& party, Toolbox& tools, Outputs& outputs) const = 0;
  virtual void start(AsyncParty& party, AsyncToolbox& tools, Outputs& outputs) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Ideal> ideal(Emulation& emulation,
                                                     const spec::Coins& coins) const = 0;
};

// The strand of a row of the subject table, or of any such triple.
template <class Row>
class StrandOf final : public Strand {
 public:
  StrandOf(const Scenario& scenario, std::size_t copy) : trial_(scenario, copy) {}

  Task<> play(Party& party, Toolbox& tools, Outputs& outputs) const override {
    return trial_.play(party, tools, outputs);
  }
  void start(AsyncParty& party, AsyncToolbox& tools, Outputs& outputs) const override {
    trial_.start(party, tools, outputs);
  }
  [[nodiscard]] std::unique_ptr<Ideal> ideal(Emulation& emulation,
                                             const spec::Coins& coins) const override {
    return std::make_unique<Run>(trial_, emulation, coins);
  }

 private:
  using Functionality = typename Row::Functionality;
  using Protocol = typename Row::Protocol;

  class Run final : public Ideal {
   public:
    Run(const Protocol& trial, Emulation& emulation, const spec::Coins& coins)
        : trial_(&trial),
          functionality_(trial.functionality(coins)),
          simulator_(emulation, trial.public_facts(), port()) {}

    // A simulator plays either seats or whole parties, in one of the two networks.
    Task<> emulate(Party& honest) override {
      if constexpr (requires(Seat& me) { simulator_.play(me); }) {
        return trial_->take_seats(honest, [this](Seat& me) { return simulator_.play(me); });
      } else if constexpr (requires { simulator_.play(honest); }) {
        return simulator_.play(honest);
      } else {
        throw std::logic_error("this simulator is for an asynchronous network");
      }
    }
    void emulate(AsyncParty& honest) override {
      if constexpr (requires(Channel me) { simulator_.play(me); }) {
        trial_->take_seats(honest, [this](Channel me) { return simulator_.play(me); });
      } else if constexpr (requires { simulator_.start(honest); }) {
        simulator_.start(honest);
      } else {
        throw std::logic_error("this simulator is for a synchronous network");
      }
    }
    // The honest outputs come from the functionality, never from the simulator.
    [[nodiscard]] Outputs outputs() const override { return outputs_; }

   private:
    Port<Functionality> port() {
      return {functionality_.leak(), [this](const typename Functionality::Choice& choice) {
                const auto result = functionality_.run(choice);
                outputs_ = trial_->flatten(result.outputs);
                return result.reply;
              }};
    }
    const Protocol* trial_;
    Functionality functionality_;
    Outputs outputs_;
    typename Row::Simulator simulator_;
  };

  Protocol trial_;
};

// A deliberate fault in the real world, for controls.
struct Flaw {
  std::string name{};
  std::function<void(Use, std::span<Element>)> spoil_draw{};
  std::function<std::unique_ptr<Toolbox>()> make_tools{};
};

// Some protocols that run side by side under one adversary, in both worlds.
class Worlds {
 public:
  // Just the scenario's subject, unless others are named.
  explicit Worlds(Scenario scenario, std::vector<std::string> subjects = {});
  template <class Row>
    requires requires { typename Row::Simulator; }
  Worlds(Scenario scenario, Row /*row*/)
      : scenario_(std::make_unique<Scenario>(std::move(scenario))) {
    add<Row>();
  }

  // The samplers refer to this object.
  [[nodiscard]] Sampler real(Flaw flaw = {}) const;
  [[nodiscard]] Sampler ideal(const World::Probes& watchers = {}) const;

  [[nodiscard]] const Scenario& scenario() const { return *scenario_; }
  // What the adversary has done, over all runs.
  [[nodiscard]] const Deviations& deviations() const { return deviations_; }

 private:
  template <class Row>
  void add() {
    twins_.push_back(std::make_unique<StrandOf<Row>>(*for_twins_, strands_.size()));
    strands_.push_back(std::make_unique<StrandOf<Row>>(*scenario_, strands_.size()));
  }
  View observe(World::Probes probes,
               const std::vector<std::unique_ptr<Strand::Ideal>>& ideals) const;

  std::unique_ptr<Scenario> scenario_;
  std::unique_ptr<Scenario> for_twins_ = std::make_unique<Scenario>(scenario_->for_twins());
  std::vector<std::unique_ptr<Strand>> strands_;
  std::vector<std::unique_ptr<Strand>> twins_;
  mutable Deviations deviations_;
};

// Runs `use` with probes that put the flaw into a world.
void with_flaw(const Flaw& flaw, Tape& tape, const std::function<void(const World::Probes&)>& use);

}  // namespace qmpc
