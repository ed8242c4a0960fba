#include "impl/blocks/async/aba.hpp"

#include <algorithm>

namespace qmpc {

Crusader::Crusader(const Channel& me, const Committee& committee)
    : me_(me),
      committee_(committee),
      backers_{Voters(committee.size), Voters(committee.size), Voters(committee.size)},
      finalists_(committee.size) {
  me.listen(*this);
}

void Crusader::vote(std::uint32_t value) {
  voted_ = true;
  back(value);
  advance();
}

void Crusader::back(std::uint32_t value) {
  if (!std::exchange(backed_.at(value), true))
    me_.send(committee_.members(), encode(Ballot{false, value}));
}

void Crusader::handle(SeatId from, const Payload& payload) {
  const auto ballot =
      me_.parse<Ballot>(from, payload, [](const Ballot& b) { return b.value <= Ballot::none; });
  if (!ballot) return;
  if (!ballot->is_final) {
    backers_.at(ballot->value).add(from);
  } else if (finalists_.add(from)) {
    ++finals_.at(ballot->value);
  }
  if (voted_) advance();
}

void Crusader::advance() {
  Set seen{};
  std::size_t finals = 0;
  for (std::uint32_t value = 0; value <= Ballot::none; ++value) {
    // A value with f + 1 backers is an honest input. One with 2f + 1 will get that many everywhere.
    if (backers_.at(value).count() >= committee_.some_honest()) back(value);
    if (backers_.at(value).count() < committee_.mostly_honest()) continue;
    if (!std::exchange(final_sent_, true))
      me_.send(committee_.members(), encode(Ballot{true, value}));
    seen.at(value) = finals_.at(value) > 0;
    finals += finals_.at(value);
  }
  if (finals >= committee_.overwhelming()) outcome.set(seen);
}

Aba::Aba(const Channel& me, AsyncBlocks& tools, const Committee& committee)
    : DeclaredAgreement(me.as_agreement(), committee),
      tools_(&tools),
      opening_votes_(votes_on(me_.child(0))),
      phases_(committee.size) {}

Aba::Voting Aba::votes_on(const Channel& channel) {
  return {&channel.make<Crusader>(channel.child(0), committee_),
          &channel.make<Crusader>(channel.child(1), committee_)};
}

void Aba::propose(bool bit) {
  if (!std::exchange(proposed_, true) && !decision.ready()) me_.spawn(run(bit));
}

// Nothing of a later phase is sent to a member before it has entered that phase.
Channel Aba::enter(std::uint32_t phase) {
  Hold& hold = me_.make<Hold>(committee_.size);
  holds_.emplace_back(phase, &hold);
  for (const SeatId seat : committee_.members()) {
    if (phases_[seat.value()] >= phase) hold.release(seat);
  }
  me_.send(committee_.members(), encode(Entered{phase}));
  return me_.child(phase).behind(hold);
}

Task<> Aba::run(bool estimate) {
  Voting votes = opening_votes_;
  for (std::uint32_t phase = 0; phase < 2 * threshold::max_coins; phase += 2) {
    // The first agreement leaves the honest members with one bit between them, or none.
    votes.first->vote(estimate ? 1 : 0);
    Crusader::Set seen = co_await votes.first->outcome.wait();
    votes.second->vote(seen[0] == seen[1] ? Ballot::none : std::uint32_t{seen[1]});
    seen = co_await votes.second->outcome.wait();
    if (decision.ready() || idle_before_) co_return;
    estimate = seen[1];

    if (!seen[Ballot::none]) {
      // Every honest member now has this bit, and declares it in the next round at the latest.
      // That round is played only if someone asks for it.
      declare(estimate);
      idle_before_ = phase + 2;
      if (std::ranges::max(phases_) < phase + 2) co_await needed_.wait();
    } else {
      // Those who have a bit toss too, for the sake of those who have none.
      Future<bool>& coin = tools_->coin(enter(phase + 1), committee_);
      if (!seen[0] && !seen[1]) estimate = co_await coin.wait();
    }
    if (decision.ready()) co_return;
    votes = votes_on(enter(phase + 2));
  }
}

void Aba::handle(SeatId from, const Payload& payload) {
  if (payload.tag() == tag_of<Entered>) {
    const auto entered = me_.parse<Entered>(
        from, payload, [&](const Entered&) { return committee_.contains(from); });
    if (!entered) return;
    phases_[from.value()] = std::max(phases_[from.value()], entered->phase);
    for (const auto& [phase, hold] : holds_) {
      if (phase <= entered->phase) hold->release(from);
    }
    if (idle_before_ && entered->phase >= *idle_before_) needed_.set({});
  } else {
    take_declaration(from, payload);
  }
}

}  // namespace qmpc
