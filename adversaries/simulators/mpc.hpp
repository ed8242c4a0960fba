#pragma once

#include "adversaries/simulators/input.hpp"
#include "impl/sync/setup.hpp"
#include "spec/functionalities/mpc.hpp"

namespace qmpc {

// What the flat seating opens, given all its inputs. An output that the simulator is not told
// counts as 0, under a pad that makes it uniform all the same.
[[nodiscard]] Values under_pads(const Field& field, const Circuit& circuit, Values outputs,
                                const Values& inputs);

// The simulator of Lemma 6: S_Input, S_Circuit-Eval and S_Output composed. It answers their ports
// itself, with uniform masked values, and turns to the real functionality once, for the outputs.
class MpcSimulator final : private Toolbox {
 public:
  MpcSimulator(Emulation& emulation, const MpcSetup* setup, Port<spec::Mpc> port)
      : emulation_(&emulation), setup_(setup), port_(std::move(port)) {}
  Task<> play(Party& party);

 private:
  Task<InputMasks> share_masks(Seat& me, const InputStage& stage) override;
  Task<std::vector<Commitment>> commit_inputs(Seat& me, const InputStage& stage,
                                              const InputMasks& masks, const Values& none) override;
  Task<Share> gen_rand(Seat& me, const Committee& quorum) override;
  Task<Values> cmpc_end(Seat& me, const Computation& computation,
                        std::vector<Share> begun) override;
  Task<Values> reconstruct_output(Seat& me, const Committee& quorum,
                                  const std::vector<MaskedShare>& wires) override;
  Task<Values> tell_output(Seat& me, Committee quorum, std::vector<Share> shares,
                           std::size_t count) override;

  Emulation* emulation_;
  const MpcSetup* setup_;
  Port<spec::Mpc> port_;
  spec::Mpc::Choice extracted_;
  // By the number of the quorum, and of the gate.
  std::map<std::uint32_t, InputSimulator> inputs_;
  std::map<std::uint32_t, Element> masked_;
  std::map<PartyId, PartyResult> results_;
};

}  // namespace qmpc
