#include "impl/paper/sync/non_bits.hpp"

#include "impl/blocks/sync/cmpc.hpp"
#include "impl/runtime/circuits/gates.hpp"
#include "impl/runtime/circuits/masked_gate.hpp"

namespace qmpc {

namespace {

Circuit squares_of(std::size_t masks) {
  Circuit circuit{Domain::field, {masks}, {}, {}};
  for (std::size_t k = 0; k < masks; ++k) {
    circuit.gates.push_back(gates::multiply(WireId(k), WireId(k)));
    circuit.outputs.push_back({WireId(masks + k)});
  }
  return circuit;
}

Computation within(const Committee& quorum, const Circuit& circuit) {
  return {quorum, {{quorum.members(), quorum.f, circuit.input_wires()}}, &circuit};
}

}  // namespace

Task<std::vector<Share>> prepare_bit_test(Seat& me, Blocks& tools, const InputStage& stage,
                                          std::vector<Share> masks) {
  const Circuit squares = squares_of(masks.size());
  const Computation computation = within(stage.quorum, squares);
  co_return co_await tools.cmpc_begin(me, computation, masks);
}

Round bit_test_rounds(const Blocks& tools, const InputStage& stage) {
  if (stage.domain != Domain::bits) return 0;
  std::size_t wires = 0;
  for (const Dealer& owner : stage.owners) wires += owner.secrets;
  return tools.cmpc_begin_rounds(within(stage.quorum, squares_of(std::max<std::size_t>(wires, 1))));
}

Task<> exclude_non_bits(Seat& me, Blocks& tools, const InputStage& stage, const InputMasks& masks,
                        std::vector<Commitment>& commitments) {
  if (stage.domain != Domain::bits || commitments.empty()) co_return;
  std::vector<MaskedOperand> inputs;
  for (const Commitment& commitment : commitments) {
    for (const MaskedShare& wire : commitment.wires)
      inputs.push_back({wire.masked, WireId(inputs.size())});
  }
  Circuit circuit = squares_of(inputs.size());
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    const Gate test = stage.tests(k) ? Gate{0, -1, 0, 1, {}, {}} : Gate();  // x^2 - x
    const WireId square(inputs.size() + k);
    circuit.outputs[k] = {
        append_on_masks(circuit, inputs.size(), test, inputs[k], inputs[k], square)};
  }
  const Computation computation = within(stage.quorum, circuit);
  const Values tests = co_await tools.cmpc_end(me, computation, masks.shares);
  exclude_failed(me, stage, tests, commitments);
}

void exclude_failed(Seat& me, const InputStage& stage, const Values& tests,
                    std::vector<Commitment>& commitments) {
  std::size_t at = 0;
  for (std::size_t i = 0; i < commitments.size(); at += stage.owners[i++].secrets) {
    const auto own = std::span(tests).subspan(at, stage.owners[i].secrets);
    if (!commitments[i].included ||
        std::ranges::all_of(own, [](Element test) { return test == Element{}; }))
      continue;
    commitments[i] = Commitment::left_out(stage.owners[i]);
    me.blame(stage.owners[i].seat, Offence::non_bit);
  }
}

}  // namespace qmpc
