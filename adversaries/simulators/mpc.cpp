#include "adversaries/simulators/mpc.hpp"

#include "adversaries/simulators/cmpc.hpp"
#include "adversaries/simulators/gen_rand.hpp"
#include "adversaries/simulators/output.hpp"

namespace qmpc {

Values under_pads(const Field& field, const Circuit& circuit, Values outputs,
                  const Values& inputs) {
  const std::vector<std::optional<PartyId>> receivers = circuit.receivers_by_wire();
  for (std::size_t k = 0, pad = circuit.input_wires(); k < outputs.size(); ++k) {
    if (receivers[k]) outputs[k] = field.add(outputs[k], inputs.at(pad++));
  }
  return outputs;
}

spec::AsyncMpc::Choice settled_inputs(const Emulation& emulation, const Committee& quorum,
                                      const std::vector<PartyResult>& results) {
  spec::AsyncMpc::Choice choice;
  std::map<PartyId, std::vector<spec::MaskedWire>> held;
  for (std::size_t i = 1; i < results.size(); ++i) {
    if (!emulation.honest(PartyId(i))) continue;
    for (const auto& [owner, entry] : results[i].commitments) {
      const auto& [seat, commitment] = entry;
      if (!commitment.included) choice.left_out.insert(owner);
      if (emulation.honest(owner) || !commitment.included || commitment.wires.empty()) continue;
      held[owner].resize(commitment.wires.size());
      for (std::size_t k = 0; k < commitment.wires.size(); ++k) {
        held[owner][k].masked = commitment.wires[k].masked;
        held[owner][k].mask[seat] = commitment.wires[k].mask;
      }
    }
  }
  const spec::Seats seats{{emulation.field().prime()}, quorum.size, quorum.f, {}};
  for (const auto& [owner, wires] : held) {
    for (const auto& [masked, mask] : wires)
      choice.inputs[owner].push_back(seats.field.sub(masked, seats.secret(mask)));
  }
  return choice;
}

const Values& MpcSimulator::outputs() {
  const Design& design = setup_->design();
  if (design.cmpc == Cmpc::linear && !design.has_gadgets() && !std::exchange(settled_, true))
    extracted_ = settled_inputs(*emulation_, setup_->committee(), results_).inputs;
  return port_.choose(extracted_);
}

// A committee without quorums opens all outputs at once.
Task<std::vector<MaskedShare>> MpcSimulator::wires_to_open(Seat& me, Committee quorum,
                                                           std::vector<MaskedShare> wires) {
  // Without products no round has passed since the inputs, so the others may not have them yet.
  const std::vector<Share> none;
  co_await emulation_->peek(me, quorum, none);
  Values y = outputs();
  if (setup_->plan() != nullptr) {
    y.clear();
    for (const std::size_t k : setup_->opened_in(me.instance())) y.push_back(outputs()[k]);
  }
  co_return co_await steer_wires(me, *emulation_, quorum, std::move(wires), std::move(y));
}

Task<> MpcSimulator::play(Party& party) {
  return setup_->play(party, *this, zeros_for(setup_->circuit(), party.id()),
                      results_[party.id().value()]);
}

Task<InputMasks> MpcSimulator::share_masks(Seat& me, const InputStage& stage) {
  if (!inputs_.contains(me.instance().index)) {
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
    inputs_.try_emplace(me.instance().index, *emulation_, stage, ports);
  }
  return inputs_.at(me.instance().index).share_masks(me, stage);
}

Task<std::vector<Commitment>> MpcSimulator::commit_inputs(Seat& me, const InputStage& stage,
                                                          const InputMasks& masks,
                                                          const Values& none) {
  return inputs_.at(me.instance().index).commit_inputs(me, stage, masks, none);
}

Task<Share> MpcSimulator::gen_rand(Seat& me, const Committee& quorum) {
  return simulate_gen_rand(me, *emulation_, quorum, [](const spec::Shares&) {});
}

// A gadget opens a uniform value, and the flat seating the outputs.
Task<Values> MpcSimulator::cmpc_end(Seat& me, const Computation& computation,
                                    std::vector<Share> begun) {
  const std::uint32_t gate = me.instance().index;
  if (setup_->plan() != nullptr && !masked_.contains(gate))
    masked_[gate] = me.tape().element(Use::mask);
  return simulate_cmpc_end(
      me, *emulation_, computation, std::move(begun), [this, gate](const Values& inputs) {
        return setup_->plan() != nullptr
                   ? Values{masked_.at(gate)}
                   : under_pads(emulation_->field(), setup_->circuit(), outputs(), inputs);
      });
}

}  // namespace qmpc
