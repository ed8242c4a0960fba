#include "adversaries/simulators/input.hpp"

namespace qmpc {

// This comes before the check for bits, so F_Input rules on non-bits by itself.
void InputSimulator::extract(const Seat& me, const std::vector<Commitment>& commitments) {
  Values shares;
  for (const Commitment& commitment : commitments) {
    for (const MaskedShare& wire : commitment.wires) shares.push_back(wire.mask.value);
  }
  const auto pool = emulation_->hand_in(me, stage_.quorum, shares);
  if (!pool) return;
  const spec::Seats seats = emulation_->seats(me.roster(), stage_.quorum);
  std::size_t at = 0;
  for (std::size_t i = 0; i < commitments.size(); ++i) {
    ports_[i].choose(extract_input(seats, commitments[i], *pool, at));
    at += commitments[i].wires.size();
  }
}

Task<InputMasks> InputSimulator::share_masks(Seat& me, const InputStage& /*stage*/) {
  Values masks;
  for (std::size_t i = 0; i < ports_.size(); ++i) {
    if (stage_.owners[i].seat == me.id()) masks = ports_[i].leak();
  }
  return share_given_masks(me, *this, stage_, std::move(masks));
}

Task<std::vector<Commitment>> InputSimulator::commit_inputs(Seat& me, const InputStage& /*stage*/,
                                                            const InputMasks& masks,
                                                            const Values& /*none*/) {
  const Values zeros(masks.own.size());
  std::vector<Commitment> commitments = co_await announce_inputs(me, *this, stage_, masks, zeros);
  if (stage_.quorum.contains(me.id())) extract(me, commitments);
  co_await exclude_non_bits(me, *this, stage_, masks, commitments);
  co_return commitments;
}

spec::Input::Choice extract_input(const spec::Seats& seats, const Commitment& commitment,
                                  const Emulation::Pool& masks, std::size_t first) {
  spec::Input::Choice choice;
  for (const MaskedShare& wire : commitment.wires) {
    const spec::Shares mask = column(masks, first++);
    if (commitment.included)
      choice.input.push_back(seats.field.sub(wire.masked, seats.secret(mask)));
    choice.masked.push_back(wire.masked);
    choice.corrupt_shares.push_back(seats.corrupt_shares(mask));
  }
  return choice;
}

}  // namespace qmpc
