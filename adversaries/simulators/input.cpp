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
  const spec::Seats seats = emulation_->seats(me, stage_.quorum);
  std::size_t at = 0;
  for (std::size_t i = 0; i < commitments.size(); ++i) {
    spec::Input::Choice choice;
    for (const MaskedShare& wire : commitments[i].wires) {
      const spec::Shares mask = column(*pool, at++);
      if (commitments[i].included)
        choice.input.push_back(seats.field.sub(wire.masked, seats.secret(mask)));
      choice.masked.push_back(wire.masked);
      choice.corrupt_shares.push_back(seats.corrupt_shares(mask));
    }
    ports_[i].choose(choice);
  }
}

Task<std::vector<Commitment>> InputSimulator::commit(Seat& me) {
  Values masks;
  for (std::size_t i = 0; i < ports_.size(); ++i) {
    if (stage_.owners[i].seat == me.id()) masks = ports_[i].leak();
  }
  Toolbox real;
  const Values zeros(masks.size());
  std::vector<Commitment> commitments = co_await commit_with_masks(me, real, stage_, zeros, masks);
  if (stage_.quorum.contains(me.id())) extract(me, commitments);
  co_await exclude_non_bits(me, real, stage_, commitments);
  co_return commitments;
}

}  // namespace qmpc
