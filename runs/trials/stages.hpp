#pragma once

#include "impl/paper/sync/input_commitment.hpp"
#include "runs/trials/trial.hpp"
#include "spec/functionalities/circuit_eval.hpp"
#include "spec/functionalities/input.hpp"

// The stages of Protocol 1 that are one instance each.
namespace qmpc {

class GenRandTrial final : public SeatTrial {
 public:
  using SeatTrial::SeatTrial;
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

  [[nodiscard]] spec::GenRand functionality(const spec::Coins& coins) const {
    return {members(), coins};
  }
  [[nodiscard]] const Committee& public_facts() const { return quorum(); }
  [[nodiscard]] Outputs flatten(const spec::Shares& shares) const;

 private:
  Task<Values> play_seat(Seat& me, Toolbox& tools) const override;
  Task<> play_async(Channel me, AsyncToolbox& tools, Values& output) const override;
};

// P_1 commits its input value to Q_1.
class InputTrial : public SeatTrial {
 public:
  InputTrial(const Scenario& scenario, std::size_t copy);
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

  [[nodiscard]] spec::Input functionality(const spec::Coins& coins) const;
  [[nodiscard]] const InputStage& public_facts() const { return stage_; }
  [[nodiscard]] Outputs flatten(const spec::Input::Committed& committed) const;

 protected:
  static Values flat(const Commitment& commitment);

 private:
  Task<Values> play_seat(Seat& me, Toolbox& tools) const override;
  InputStage stage_;
};

// Q_1 evaluates the circuit's last gate, on input wires that Q_2 and Q_3 hold masked.
class GadgetTrial final : public SeatTrial {
 public:
  GadgetTrial(const Scenario& scenario, std::size_t copy);
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

  [[nodiscard]] spec::CircuitEval functionality(const spec::Coins& coins) const;
  [[nodiscard]] const Gadget& public_facts() const { return gadget_; }
  [[nodiscard]] Outputs flatten(const spec::MaskedWire& wire) const;

 private:
  Task<Values> play_seat(Seat& me, Toolbox& tools) const override;
  Task<> play_async(Channel me, AsyncToolbox& tools, Values& output) const override;
  [[nodiscard]] MaskedShare held_by(SeatId seat) const;
  Gadget gadget_;
  std::vector<spec::MaskedWire> children_;
};

}  // namespace qmpc
