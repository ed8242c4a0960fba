#include "impl/blocks/async/one_step_aba.hpp"

namespace qmpc {

OneStepAba::OneStepAba(const Channel& me, AsyncBlocks& tools, const Committee& committee)
    : DeclaredAgreement(me, committee),
      tools_(&tools),
      proposers_(committee.size),
      entered_(committee.size) {}

void OneStepAba::propose(bool bit) {
  if (!std::exchange(proposed_, true) && !decision.ready())
    me_.send(committee_.members(), encode(Proposal{bit}));
}

void OneStepAba::handle(SeatId from, const Payload& payload) {
  const auto from_member = [&](const auto&) { return committee_.contains(from); };
  if (payload.tag() == tag_of<Proposal>) {
    if (const auto proposal = me_.parse<Proposal>(from, payload, from_member))
      take_proposal(from, proposal->bit);
  } else if (payload.tag() != tag_of<Entered>) {
    take_declaration(from, payload);
  } else if (me_.parse<Entered>(from, payload, from_member) && entered_.add(from)) {
    if (hold_ != nullptr) hold_->release(from);
    if (estimate_) fall_back();
  }
}

// If one honest member is sure of a bit, that bit is every honest member's estimate. The full ABA
// can then give no other.
void OneStepAba::take_proposal(SeatId from, bool bit) {
  if (estimate_ || !proposers_.add(from)) return;
  if (bit) ++ones_;
  if (proposers_.count() < committee_.overwhelming()) return;
  const std::size_t zeros = proposers_.count() - ones_;
  estimate_ = ones_ > zeros;
  const bool sure = std::max(ones_, zeros) >= threshold::one_step(committee_.size, committee_.f);
  if (sure) declare(*estimate_);
  if (!sure || entered_.count() > 0) fall_back();
}

// As in a later round of ABA, nothing is sent to a member before it has entered.
void OneStepAba::fall_back() {
  if (hold_ != nullptr || decision.ready()) return;
  hold_ = &me_.make<Hold>(committee_.size);
  for (const SeatId seat : committee_.members()) {
    if (entered_.contains(seat)) hold_->release(seat);
  }
  me_.send(committee_.members(), encode(Entered{}));
  Aba& full = me_.make<Aba>(me_.child(0).behind(*hold_), *tools_, committee_);
  full.decision.then([this, &full] { declare(full.decision.get()); });
  full.propose(*estimate_);
}

}  // namespace qmpc
