#include "impl/blocks/sync/coded_agreement.hpp"

namespace qmpc {
namespace {

using Flags = std::vector<std::uint32_t>;  // By entry: Votes::yes or Votes::no.

// The rounds before the votes, at one seat and in one code.
class Reduction {
 public:
  Reduction(Seat& me, const Committee& committee, const Topic& topic, std::vector<Payload>& values,
            std::size_t degree)
      : me_(&me),
        committee_(committee),
        code_(me.field(), committee, topic, values.size(), degree),
        values_(&values) {}

  void send_own_pieces() { me_->send(committee_.members(), code_.message(*values_, me_->id())); }

  // Says whether anybody contradicts this seat. If nobody does, all honest seats decode its values.
  bool decode_pieces() {
    const Code::Codewords own(code_, *values_);
    const std::vector<SeatId> rivals = contradicting(own);
    if (rivals.empty()) return false;
    Columns columns(committee_.size);
    for (const SeatId seat : rivals) columns[seat.value()] = read(seat, me_->heard(seat));
    if (rivals.size() <= committee_.f) return true;

    std::vector<std::size_t> support(values_->size());
    for (const SeatId seat : committee_.members()) {
      const Column due = own.column(seat);
      auto& got = columns[seat.value()];
      if (std::ranges::count(rivals, seat) == 0) got = due;
      for (std::size_t k = 0; got && k < due.size(); ++k)
        support[k] += (*got)[k] == due[k] ? 1U : 0U;
    }
    std::vector<Payload> decoded = *values_;
    for (std::size_t k = 0; k < support.size(); ++k) {
      if (support[k] < committee_.overwhelming()) decoded[k] = code_.value(columns, k);
    }
    *values_ = std::move(decoded);
    return true;
  }

  void send_new_pieces() {
    const Code::Codewords own(code_, *values_);
    for (const SeatId seat : committee_.members())
      pieces_.push_back(me_->pooled(own.message(seat)));
    me_->send(committee_.members(), pieces_[me_->id().value()]);
  }

  void compare_and_offer() {
    matches_.assign(committee_.size, Flags(values_->size(), Votes::yes));
    for (const SeatId peer : committee_.members()) {
      compare(peer, pieces_[peer.value()]);
      me_->send(peer, pieces_[peer.value()]);
    }
  }

  void compare_offers() {
    for (const SeatId peer : committee_.members()) {
      compare(peer, pieces_[me_->id().value()]);
      offers_.push_back(me_->heard(peer));
    }
    pieces_.clear();
    drop_unless([&](std::size_t peer, std::size_t k) { return matches_[peer][k] == Votes::yes; });
  }

  void say_what_is_held() { me_->send(committee_.members(), encode(Votes{held()})); }

  void count_matching_holders() {
    hear_holders();
    drop_unless([&](std::size_t peer, std::size_t k) {
      return matches_[peer][k] == Votes::yes && holders_[peer][k] == Votes::yes;
    });
  }

  Flags vote() {
    hear_holders();
    Flags votes(values_->size());
    for (std::size_t k = 0; k < votes.size(); ++k) {
      const auto holds = [&](std::size_t peer) { return holders_[peer][k] == Votes::yes; };
      votes[k] = count(holds) >= committee_.overwhelming() ? Votes::yes : Votes::no;
    }
    return votes;
  }

  // A seat without the value takes the piece that f + 1 holders offered it.
  void help_the_others() {
    const Payload own = code_.message(*values_, me_->id());
    Column mine = code_.read(own).value();
    Columns offered(committee_.size);
    for (std::size_t s = 0; s < offered.size(); ++s) {
      if (offers_[s] != own) offered[s] = code_.read(offers_[s]);
    }
    for (std::size_t k = 0; k < mine.size(); ++k) {
      const auto offers = [&](std::size_t s) { return offered[s] && holders_[s][k] == Votes::yes; };
      for (std::size_t s = 0; s < offered.size() && !mine[k].of_a_value; ++s) {
        const auto same = [&](std::size_t t) {
          return offers(t) && (*offered[t])[k] == (*offered[s])[k];
        };
        if (offers(s) && count(same) >= committee_.some_honest()) mine[k] = (*offered[s])[k];
      }
    }
    const Payload help = Code::message(mine);
    for (const SeatId peer : committee_.members()) {
      bool lacks = false;
      for (std::size_t k = 0; k < mine.size(); ++k)
        lacks = lacks || (mine[k].of_a_value && holders_[peer.value()][k] != Votes::yes);
      if (lacks) me_->send(peer, help);
    }
  }

  void take_help() {
    offers_.clear();
    Columns columns(committee_.size);
    for (const SeatId seat : committee_.members())
      columns[seat.value()] = code_.read(me_->heard(seat));
    for (std::size_t k = 0; k < values_->size(); ++k) {
      if ((*values_)[k].empty()) (*values_)[k] = code_.value(columns, k);
    }
  }

 private:
  [[nodiscard]] std::vector<SeatId> contradicting(const Code::Codewords& own) const {
    // When nobody complains, all values are empty, and so all seats send the same message.
    const bool alike = std::ranges::all_of(*values_, &Payload::empty);
    Payload due = own.message(SeatId(0));
    std::vector<SeatId> seats;
    for (const SeatId seat : committee_.members()) {
      if (!alike) due = own.message(seat);
      if (!me_->heard(seat).empty() && me_->heard(seat) != due) seats.push_back(seat);
    }
    return seats;
  }

  std::optional<Column> read(SeatId from, const Payload& message) {
    auto column = code_.read(message);
    if (!column) me_->blame(from, Offence::malformed);
    return column;
  }

  void compare(SeatId peer, const Payload& due) {
    const Payload& said = me_->heard(peer);
    if (said.empty() || said == due) return;
    const auto theirs = read(peer, said);
    const Column ours = code_.read(due).value();
    for (std::size_t k = 0; k < ours.size(); ++k) {
      if (!theirs || (*theirs)[k] != ours[k]) matches_[peer.value()][k] = Votes::no;
    }
  }

  [[nodiscard]] Flags held() const {
    Flags flags;
    for (const Payload& value : *values_) flags.push_back(value.empty() ? Votes::no : Votes::yes);
    return flags;
  }

  void hear_holders() {
    holders_.assign(committee_.size, held());
    for (const SeatId peer : committee_.members()) {
      if (me_->heard(peer).empty()) continue;
      auto said = me_->expect<Votes>(
          peer, [&](const Votes& flags) { return flags.votes.size() == values_->size(); });
      if (said) holders_[peer.value()] = std::move(said->votes);
    }
  }

  [[nodiscard]] std::size_t count(const auto& holds) const {
    std::size_t seats = 0;
    for (std::size_t s = 0; s < committee_.size; ++s) seats += holds(s) ? 1U : 0U;
    return seats;
  }

  void drop_unless(const auto& backs) {
    for (std::size_t k = 0; k < values_->size(); ++k) {
      if (count([&](std::size_t peer) { return backs(peer, k); }) < committee_.overwhelming())
        (*values_)[k] = {};
    }
  }

  Seat* me_;
  Committee committee_;
  Code code_;
  std::vector<Payload>* values_;  // Empty where this seat holds none.
  // By seat.
  std::vector<Payload> pieces_;
  std::vector<Payload> offers_;
  std::vector<Flags> matches_;
  std::vector<Flags> holders_;
};

}  // namespace

Task<std::vector<Payload>> coded_agreement(Seat& me, const Committee& committee, Topic topic,
                                           std::vector<Payload> values) {
  const Round end = me.now() + coded_agreement_rounds(committee);
  me.label(committee);

  // 0. The shortest pieces that can be decoded show whether the seats have the same values.
  Reduction trial(me, committee, topic, values, committee.f);
  trial.send_own_pieces();
  co_await me.next_round();
  if (!trial.decode_pieces()) {
    co_await me.until(end);
    co_return values;
  }

  // 1. Each seat decodes longer pieces. That leaves the honest seats two values at most.
  Reduction reduction(me, committee, topic, values, threshold::code_degree(committee.f));
  reduction.send_own_pieces();
  co_await me.next_round();
  reduction.decode_pieces();

  // 2. Each two seats compare both their pieces. Of those with the rarer value, only the few at
  // whose points the two codewords meet can match q - f seats.
  reduction.send_new_pieces();
  co_await me.next_round();
  reduction.compare_and_offer();
  co_await me.next_round();
  reduction.compare_offers();

  // 3. And those match too few seats that are left. So the honest seats now hold one value at most.
  reduction.say_what_is_held();
  co_await me.next_round();
  reduction.count_matching_holders();

  // 4. If an honest seat votes yes, f + 1 honest seats hold the value.
  reduction.say_what_is_held();
  co_await me.next_round();
  PhaseKingState state;
  state.votes = reduction.vote();

  // 5. Then every honest seat has its piece, and those without the value decode it.
  reduction.help_the_others();
  co_await me.next_round();
  reduction.take_help();

  state.values = std::move(values);
  co_await follow_kings(me, committee, state);
  co_return std::move(state.values);
}

}  // namespace qmpc
