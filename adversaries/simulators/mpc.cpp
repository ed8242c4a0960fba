#include "adversaries/simulators/mpc.hpp"

#include "adversaries/simulators/cmpc.hpp"
#include "adversaries/simulators/output.hpp"

namespace qmpc {

Task<> MpcSimulator::play(Party& party) {
  return setup_->play(party, *this, {}, results_[party.id()]);
}

Task<std::vector<Commitment>> MpcSimulator::commit_inputs(Seat& me, const InputStage& stage,
                                                          const Values& /*none*/) {
  if (!inputs_.contains(me.instance())) {
    std::vector<Port<spec::Input>> ports;
    for (const Dealer& dealer : stage.owners) {
      const PartyId owner = me.roster()[dealer.seat.value()];
      Values masked(emulation_->honest(owner) ? dealer.secrets : 0);
      me.tape().draw(Use::mask, masked);
      ports.emplace_back(masked, [this, owner](const spec::Input::Choice& choice) {
        if (!emulation_->honest(owner)) extracted_[owner] = choice.input;
        return spec::Nothing();
      });
    }
    inputs_.try_emplace(me.instance(), *emulation_, stage, ports);
  }
  return inputs_.at(me.instance()).commit(me);
}

Task<MaskedShare> MpcSimulator::circuit_eval(Seat& me, const Gadget& gadget,
                                             const MaskedShare& held) {
  const Port<spec::CircuitEval> port(
      {}, [&tape = me.tape()](const spec::Shares&) { return tape.element(Use::mask); });
  return gates_.try_emplace(me.instance(), *emulation_, gadget, port)
      .first->second.evaluate(me, held);
}

Task<Values> MpcSimulator::reconstruct_output(Seat& me, const Committee& quorum,
                                              const std::vector<MaskedShare>& wires) {
  const Values& outputs = port_.choose(extracted_);
  Values y;
  for (const std::size_t k : setup_->plan().value().outputs().at(QuorumId(me.instance().index)))
    y.push_back(outputs[k]);
  return simulate_reconstruction(me, *emulation_, quorum, wires, y);
}

Task<Values> MpcSimulator::cmpc(Seat& me, const Computation& computation,
                                const std::vector<Share>& mine) {
  return simulate_cmpc(me, *emulation_, computation, mine,
                       [this](const Values&) { return port_.choose(extracted_); });
}

}  // namespace qmpc
