#include "impl/sync/input_commitment.hpp"

#include <algorithm>

#include "impl/circuits/gates.hpp"
#include "impl/circuits/masked_gate.hpp"
#include "impl/common/rows.hpp"
#include "impl/sync/broadcast.hpp"
#include "impl/sync/cmpc.hpp"

namespace qmpc {
namespace {

Commitment excluded(const Dealer& owner) {
  return {false, std::vector<MaskedShare>(owner.secrets)};
}

// The part of the bit test that needs no input.
Circuit squares_of(std::size_t masks) {
  Circuit circuit{Domain::field, {masks}, {}, {}};
  for (std::size_t k = 0; k < masks; ++k) {
    circuit.gates.push_back(gates::multiply(WireId(k), WireId(k)));
    circuit.outputs.push_back({WireId(masks + k)});
  }
  return circuit;
}

Computation within(const InputStage& stage, const Circuit& circuit) {
  const Committee& quorum = stage.quorum;
  return {quorum, {{quorum.members(), quorum.f, circuit.input_wires()}}, &circuit, stage.cmpc};
}

}  // namespace

Task<InputMasks> share_masks(Seat& me, Toolbox& tools, const InputStage& stage) {
  const auto owner = std::ranges::find(stage.owners, me.id(), &Dealer::seat);
  Values own(owner == stage.owners.end() ? 0 : owner->secrets);
  me.tape().draw(Use::mask, own);
  return share_given_masks(me, tools, stage, std::move(own));
}

Task<InputMasks> share_given_masks(Seat& me, Toolbox& tools, const InputStage& stage, Values own) {
  std::vector<Bivariate> polynomials;
  for (const Element r : own)
    polynomials.push_back(Bivariate::hiding(r, stage.quorum.f, me.tape()));
  const Sharing sharing{stage.quorum, stage.owners};
  me.label(Purpose::input_mask);
  const Dealt dealt = co_await tools.vss_share(me, sharing, polynomials);

  InputMasks masks{std::move(own), {}, {}};
  for (std::size_t i = 0; i < dealt.size(); ++i) {
    masks.dealt.push_back(dealt[i] ? 1 : 0);
    for (std::size_t k = 0; k < stage.owners[i].secrets; ++k)
      masks.shares.push_back(dealt[i] ? dealt[i]->share(k) : Share{});
  }
  if (stage.domain == Domain::bits && !dealt.empty()) {
    const Circuit squares = squares_of(masks.shares.size());
    const Computation computation = within(stage, squares);
    masks.shares = co_await tools.cmpc_begin(me, computation, masks.shares);
  }
  co_return masks;
}

MaskedBroadcast::MaskedBroadcast(const InputStage& stage) {
  for (const Dealer& owner : stage.owners) {
    senders.push_back(owner.seat);
    topic.elements = std::max(topic.elements, owner.secrets);
  }
}

std::vector<Commitment> read_commitments(Seat& me, const InputStage& stage,
                                         const std::vector<Payload>& announced,
                                         std::span<const Share> masks) {
  std::vector<Commitment> commitments;
  for (std::size_t i = 0, at = 0; i < announced.size(); at += stage.owners[i++].secrets) {
    const Dealer& owner = stage.owners[i];
    Commitment& commitment = commitments.emplace_back(excluded(owner));
    const auto x = me.parse<MaskedInput>(owner.seat, announced[i], [&](const MaskedInput& m) {
      return m.values.size() == owner.secrets;
    });
    if (!x) continue;
    commitment.included = true;
    for (std::size_t k = 0; k < owner.secrets; ++k)
      commitment.wires[k] = {x->values[k], masks[at + k]};
  }
  return commitments;
}

Task<std::vector<Commitment>> announce_inputs(Seat& me, Toolbox& tools, const InputStage& stage,
                                              const InputMasks& masks, const Values& input) {
  const MaskedBroadcast how(stage);
  const Payload mine = encode(MaskedInput::of(me.field(), input, masks.own));
  const auto announced = co_await broadcast(me, tools, stage.quorum, how.senders, mine, how.topic);
  std::vector<Commitment> commitments = read_commitments(me, stage, announced, masks.shares);
  for (std::size_t i = 0; i < commitments.size(); ++i) {
    if (masks.dealt[i] == 0) commitments[i] = excluded(stage.owners[i]);
  }
  co_return commitments;
}

// The paper has no Boolean inputs. A non-bit would let its owner read other wires off the output.
// For an honest owner x^2 - x is always 0, so opening it reveals nothing.
Task<> exclude_non_bits(Seat& me, Toolbox& tools, const InputStage& stage, const InputMasks& masks,
                        std::vector<Commitment>& commitments) {
  if (stage.domain != Domain::bits || commitments.empty()) co_return;
  std::vector<MaskedOperand> inputs;
  for (const Commitment& commitment : commitments) {
    for (const MaskedShare& wire : commitment.wires)
      inputs.push_back({wire.masked, WireId(inputs.size())});
  }
  Circuit circuit = squares_of(inputs.size());
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    const Gate test = stage.tests(k) ? Gate{0, -1, 0, 1, {}, {}} : Gate();
    const WireId square(inputs.size() + k);
    circuit.outputs[k] = {
        append_on_masks(circuit, inputs.size(), test, inputs[k], inputs[k], square)};
  }
  const Computation computation = within(stage, circuit);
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
    commitments[i] = excluded(stage.owners[i]);
    me.blame(stage.owners[i].seat, Offence::non_bit);
  }
}

Task<std::vector<Commitment>> commit_inputs(Seat& me, Toolbox& tools, const InputStage& stage,
                                            const InputMasks& masks, const Values& input) {
  std::vector<Commitment> commitments = co_await announce_inputs(me, tools, stage, masks, input);
  co_await exclude_non_bits(me, tools, stage, masks, commitments);
  co_return commitments;
}

Task<std::vector<Commitment>> commit_at_once(Seat& me, Toolbox& tools, const InputStage& stage,
                                             const Values& input) {
  const Round ready = me.now() + input_mask_rounds(tools, stage);
  const InputMasks masks = co_await tools.share_masks(me, stage);
  // A guest cannot tell when the quorum has finished.
  if (me.roster().size() > stage.quorum.size) co_await me.until(ready);
  co_return co_await tools.commit_inputs(me, stage, masks, input);
}

Round input_mask_rounds(const Toolbox& tools, const InputStage& stage) {
  std::size_t wires = 0;
  for (const Dealer& owner : stage.owners) wires += owner.secrets;
  const Circuit squares =
      squares_of(stage.domain == Domain::bits ? std::max<std::size_t>(wires, 1) : 0);
  return tools.vss_rounds(stage.quorum) +
         (stage.domain == Domain::bits ? tools.cmpc_begin_rounds(within(stage, squares)) : 0);
}

Round input_rounds(const Toolbox& tools, const Committee& quorum, Domain domain) {
  return broadcast_rounds(tools, quorum) + (domain == Domain::bits ? tools.cmpc_end_rounds() : 0);
}

}  // namespace qmpc
