#pragma once

#include "adversaries/simulators/emulation.hpp"
#include "adversaries/simulators/port.hpp"
#include "impl/paper/sync/input_commitment.hpp"
#include "spec/functionalities/input.hpp"

namespace qmpc {

// S_Input (Protocol 6), repaired: it is never handed an honest mask, and it extracts each corrupt
// input from its sharing. An honest owner commits to 0 under the masked value that F_Input leaks.
class InputSimulator final : public Toolbox {
 public:
  // One port for each owner.
  InputSimulator(Emulation& emulation, InputStage stage, std::vector<Port<spec::Input>> ports)
      : Toolbox(emulation.evaluator()),
        emulation_(&emulation),
        stage_(std::move(stage)),
        ports_(std::move(ports)) {}
  InputSimulator(Emulation& emulation, InputStage stage, Port<spec::Input> port)
      : InputSimulator(emulation, std::move(stage), std::vector{std::move(port)}) {}

  Task<InputMasks> share_masks(Seat& me, const InputStage& stage) override;
  Task<std::vector<Commitment>> commit_inputs(Seat& me, const InputStage& stage,
                                              const InputMasks& masks, const Values& none) override;
  Task<> play(Seat& me) { co_await commit(me, *this, stage_, Values()); }

 private:
  void extract(const Seat& me, const std::vector<Commitment>& commitments);

  Emulation* emulation_;
  InputStage stage_;
  std::vector<Port<spec::Input>> ports_;
};

// From one honest seat's commitment, and honest shares of its masks from column `first` on.
[[nodiscard]] spec::Input::Choice extract_input(const spec::Seats& seats,
                                                const Commitment& commitment,
                                                const Emulation::Pool& masks, std::size_t first);

}  // namespace qmpc
