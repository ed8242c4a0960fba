#include "impl/paper/sync/input_commitment.hpp"

namespace qmpc {

Task<Holdings> input_commitment(Participant& party, const Plan& plan, const Timetable& rounds,
                                Values input, PartyResult& result) {
  const auto join = [&](PartyId owner, SeatId seat, CommittedInputs* outcome, const Values& x) {
    const auto stage = InputStage::of_owner(plan.committee(), plan.circuit(), owner);
    party.join({Stage::input_mask, owner.value()}, plan.roster_with_party(QuorumId(owner.value())),
               seat, outcome,
               [stage, x](Seat& me, Toolbox& tools) { return commit(me, tools, stage, x); });
  };
  std::map<PartyId, CommittedInputs> outcomes;
  for (const auto& [i, seat] : plan.memberships(party.id())) {
    const PartyId owner(i.value());
    if (owner.value() > plan.owners()) continue;
    result.commitments[owner].first = seat;
    join(owner, seat, &outcomes[owner], {});
  }
  if (party.id().value() <= plan.owners()) join(party.id(), plan.guest_seat(), nullptr, input);
  co_await party.wait(rounds.input_masks + rounds.inputs);

  Holdings held;
  for (const auto& [owner, outcome] : outcomes) {
    held.hold_input(plan, owner, outcome.commitments.front(), outcome.masks.shares);
    result.commitments[owner].second = outcome.commitments.front();
  }
  co_return held;
}

// The paper runs (a) and (b) at the same time. Here (b) comes first, since it needs no input.
Task<CommittedInputs> commit(Seat& me, Toolbox& tools, InputStage stage, Values input) {
  const Round shared = me.now() + input_mask_rounds(tools, stage);
  CommittedInputs outcome;
  // Protocol 1, step 2(b). P_i picks a random r_i, and VSS-shares it in Q_i.
  outcome.masks = co_await tools.share_masks(me, stage);
  co_await me.until(shared);

  // Protocol 1, step 2(a). P_i broadcasts x_i + r_i to Q_i.
  me.enter(Stage::input);
  outcome.commitments = co_await tools.commit_inputs(me, stage, outcome.masks, input);
  co_return outcome;
}

Task<InputMasks> Toolbox::share_masks(Seat& me, const InputStage& stage) {
  const auto owner = std::ranges::find(stage.owners, me.id(), &Dealer::seat);
  Values own(owner == stage.owners.end() ? 0 : owner->secrets);
  me.tape().draw(Use::mask, own);
  return share_given_masks(me, *this, stage, std::move(own));
}

Task<InputMasks> share_given_masks(Seat& me, Blocks& tools, const InputStage& stage, Values own) {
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
  if (stage.domain == Domain::bits && !dealt.empty())
    masks.shares = co_await prepare_bit_test(me, tools, stage, masks.shares);
  co_return masks;
}

Task<std::vector<Commitment>> Toolbox::commit_inputs(Seat& me, const InputStage& stage,
                                                     const InputMasks& masks, const Values& input) {
  std::vector<Commitment> commitments = co_await announce_inputs(me, *this, stage, masks, input);
  co_await exclude_non_bits(me, *this, stage, masks, commitments);
  co_return commitments;
}

Task<std::vector<Commitment>> announce_inputs(Seat& me, Blocks& tools, const InputStage& stage,
                                              const InputMasks& masks, const Values& input) {
  const MaskedBroadcast how(stage);
  const Payload mine = encode(MaskedInput::of(me.field(), input, masks.own));
  const auto announced = co_await broadcast(me, tools, stage.quorum, how.senders, mine, how.topic);
  std::vector<Commitment> commitments = read_commitments(me, stage, announced, masks.shares);
  for (std::size_t i = 0; i < commitments.size(); ++i) {
    if (masks.dealt[i] == 0) commitments[i] = Commitment::left_out(stage.owners[i]);
  }
  co_return commitments;
}

std::vector<Commitment> read_commitments(Seat& me, const InputStage& stage,
                                         const std::vector<Payload>& announced,
                                         std::span<const Share> masks) {
  std::vector<Commitment> commitments;
  for (std::size_t i = 0, at = 0; i < announced.size(); at += stage.owners[i++].secrets) {
    const Dealer& owner = stage.owners[i];
    Commitment& commitment = commitments.emplace_back(Commitment::left_out(owner));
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

}  // namespace qmpc
