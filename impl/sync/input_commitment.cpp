#include "impl/sync/input_commitment.hpp"

#include <algorithm>

#include "impl/sync/broadcast.hpp"
#include "impl/sync/cmpc.hpp"

namespace qmpc {
namespace {

Commitment excluded(const Dealer& owner) {
  return {false, std::vector<MaskedShare>(owner.secrets)};
}

}  // namespace

Task<std::vector<Commitment>> commit_with_masks(Seat& me, Toolbox& tools, const InputStage& stage,
                                                const Values& input, const Values& masks) {
  // (a) The owner broadcasts x + r.
  const MaskedOffer offer = mask_input(me.field(), me.tape(), stage.quorum.f, input, masks);
  std::vector<SeatId> senders;
  Topic topic{tag_of<MaskedInput>, 0, 1};
  for (const Dealer& owner : stage.owners) {
    senders.push_back(owner.seat);
    topic.elements = std::max(topic.elements, owner.secrets);
  }
  const Payload mine = input.empty() ? Payload() : encode(offer.masked);
  me.label(Purpose::input_mask);
  const auto announced = co_await broadcast(me, tools, stage.quorum, senders, mine, topic);

  // (b) It VSS-shares r.
  const Sharing sharing{stage.quorum, stage.owners};
  const Dealt dealt = co_await tools.vss_share(me, sharing, offer.polynomials);

  std::vector<Commitment> commitments;
  for (std::size_t i = 0; i < dealt.size(); ++i) {
    const Dealer& owner = stage.owners[i];
    Commitment& commitment = commitments.emplace_back(excluded(owner));
    const auto x = me.parse<MaskedInput>(owner.seat, announced[i], [&](const MaskedInput& m) {
      return m.values.size() == owner.secrets;
    });
    if (!x || !dealt[i]) continue;
    commitment.included = true;
    for (std::size_t k = 0; k < owner.secrets; ++k) {
      commitment.wires[k] = {x->values[k], dealt[i]->share(k)};
    }
  }
  co_return commitments;
}

// The paper has no Boolean inputs. A non-bit would let its owner read other wires off the output.
// For an honest owner x^2 - x is always 0, so opening it reveals nothing.
Task<> exclude_non_bits(Seat& me, Toolbox& tools, const InputStage& stage,
                        std::vector<Commitment>& commitments) {
  if (stage.domain != Domain::bits || commitments.empty()) co_return;
  std::vector<Share> shares;
  for (const Commitment& commitment : commitments) {
    for (const MaskedShare& wire : commitment.wires) shares.push_back(wire.unmasked(me.field()));
  }
  const Circuit circuit = bit_test_circuit(shares.size());
  const Computation computation{
      stage.quorum, {{stage.quorum.members(), stage.quorum.f, shares.size()}}, &circuit};
  const Values tests = co_await tools.cmpc(me, computation, shares);

  std::size_t at = 0;
  for (std::size_t i = 0; i < commitments.size(); at += stage.owners[i++].secrets) {
    const auto own = std::span(tests).subspan(at, stage.owners[i].secrets);
    if (std::ranges::all_of(own, [](Element test) { return test == Element{}; })) continue;
    commitments[i] = excluded(stage.owners[i]);
    me.blame(stage.owners[i].seat, Offence::non_bit);
  }
}

Task<std::vector<Commitment>> commit_inputs(Seat& me, Toolbox& tools, const InputStage& stage,
                                            const Values& input) {
  Values masks(input.size());
  me.tape().draw(Use::mask, masks);
  std::vector<Commitment> commitments = co_await commit_with_masks(me, tools, stage, input, masks);
  co_await exclude_non_bits(me, tools, stage, commitments);
  co_return commitments;
}

Round input_rounds(const Toolbox& tools, const Committee& quorum, Domain domain) {
  return broadcast_rounds(tools, quorum) + tools.vss_rounds(quorum) +
         (domain == Domain::bits ? tools.cmpc_rounds(quorum, 1) : 0);
}

}  // namespace qmpc
