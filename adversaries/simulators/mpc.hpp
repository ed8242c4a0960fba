#pragma once

#include "adversaries/simulators/input.hpp"
#include "impl/extensions/setup.hpp"
#include "spec/functionalities/mpc.hpp"

namespace qmpc {

// What the flat seating opens, given all its inputs. An output that the simulator is not told
// counts as 0, under a pad that makes it uniform all the same.
[[nodiscard]] Values under_pads(const Field& field, const Circuit& circuit, Values outputs,
                                const Values& inputs);

// What each corrupt owner is bound to, and who is left out, from what the honest seats of their
// quorums hold after the input stage. The results are by party, and f + 1 seats of each suffice.
[[nodiscard]] spec::AsyncMpc::Choice settled_inputs(const Emulation& emulation,
                                                    const Committee& quorum,
                                                    const std::vector<PartyResult>& results);

// The dummy input of an honest party.
[[nodiscard]] inline Values zeros_for(const Circuit& circuit, PartyId party) {
  return Values(
      party.value() <= circuit.input_widths.size() ? circuit.input_widths[party.value() - 1] : 0);
}

// The simulator of Lemma 6: S_Input, S_Circuit-Eval and S_Output composed. It answers their ports
// itself, with uniform masked values, and turns to the real functionality once, for the outputs.
// Where the linear CMPC has its own input stage, the honest parties just run on inputs of 0.
class MpcSimulator final : private Toolbox {
 public:
  MpcSimulator(Emulation& emulation, const MpcSetup* setup, Port<spec::Mpc> port)
      : Toolbox(emulation.evaluator()),
        emulation_(&emulation),
        setup_(setup),
        port_(std::move(port)),
        results_(setup->parties() + 1) {}
  Task<> play(Party& party);

 private:
  Task<InputMasks> share_masks(Seat& me, const InputStage& stage) override;
  Task<std::vector<Commitment>> commit_inputs(Seat& me, const InputStage& stage,
                                              const InputMasks& masks, const Values& none) override;
  Task<Share> gen_rand(Seat& me, const Committee& quorum) override;
  Task<Values> cmpc_end(Seat& me, const Computation& computation,
                        std::vector<Share> begun) override;
  Task<std::vector<MaskedShare>> wires_to_open(Seat& me, Committee quorum,
                                               std::vector<MaskedShare> wires) override;
  const Values& outputs();

  Emulation* emulation_;
  const MpcSetup* setup_;
  Port<spec::Mpc> port_;
  spec::Mpc::Choice extracted_;
  bool settled_ = false;
  // By the number of the quorum, and of the gate.
  std::map<std::uint32_t, InputSimulator> inputs_;
  std::map<std::uint32_t, Element> masked_;
  std::vector<PartyResult> results_;
};

}  // namespace qmpc
