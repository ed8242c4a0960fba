#pragma once

#include "adversaries/simulators/circuit_eval.hpp"
#include "adversaries/simulators/input.hpp"
#include "impl/sync/setup.hpp"
#include "spec/functionalities/mpc.hpp"

namespace qmpc {

// The simulator of Lemma 6: S_Input, S_Circuit-Eval and S_Output composed. It answers their ports
// itself, with uniform masked values, and turns to the real functionality once, for the outputs.
class MpcSimulator final : private Toolbox {
 public:
  MpcSimulator(Emulation& emulation, const MpcSetup* setup, Port<spec::Mpc> port)
      : emulation_(&emulation), setup_(setup), port_(std::move(port)) {}
  Task<> play(Party& party);

 private:
  Task<std::vector<Commitment>> commit_inputs(Seat& me, const InputStage& stage,
                                              const Values& input) override;
  Task<MaskedShare> circuit_eval(Seat& me, const Gadget& gadget, const MaskedShare& held) override;
  Task<Values> reconstruct_output(Seat& me, const Committee& quorum,
                                  const std::vector<MaskedShare>& wires) override;
  // Reached only in the flat seating.
  Task<Values> cmpc(Seat& me, const Computation& computation,
                    const std::vector<Share>& mine) override;

  Emulation* emulation_;
  const MpcSetup* setup_;
  Port<spec::Mpc> port_;
  spec::Mpc::Choice extracted_;
  std::map<InstanceId, InputSimulator> inputs_;
  std::map<InstanceId, CircuitEvalSimulator> gates_;
  std::map<PartyId, PartyResult> results_;
};

}  // namespace qmpc
