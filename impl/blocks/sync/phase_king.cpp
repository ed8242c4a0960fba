#include "impl/blocks/sync/phase_king.hpp"

#include <algorithm>
#include <array>

namespace qmpc {
namespace {

using Count = std::array<std::size_t, 3>;  // Of no, yes and abstain.
using Counts = boost::container::small_vector<Count, 16>;

Payload say(Seat& me, const Committee& committee, const Message auto& message) {
  Payload said = me.pooled(encode(message));
  me.send(committee.members(), said);
  return said;
}

// The values are lent to the message, which saves a copy.
Payload echo(Seat& me, const Committee& committee, std::vector<Payload>& values) {
  Echo message{std::move(values)};
  Payload said = say(me, committee, message);
  values = std::move(message.values);
  return said;
}

bool uncontested(const Seat& me, const Committee& committee, const Payload& said) {
  for (std::size_t s = 0; s < committee.size; ++s) {
    const Payload& heard = me.heard(SeatId(s));
    if (!heard.empty() && heard != said) return false;
  }
  return true;
}

Counts hear_votes(Seat& me, SeatRange voters, std::size_t batch, const Payload& said) {
  Counts counts(batch, Count{});
  me.tally<Votes>(
      voters, said,
      [&](const Votes& cast) {
        return cast.votes.size() == batch &&
               std::ranges::all_of(cast.votes, [](auto vote) { return vote <= Votes::abstain; });
      },
      [&](const Votes& cast, std::size_t senders) {
        for (std::size_t k = 0; k < batch; ++k) counts[k][cast.votes[k]] += senders;
      });
  return counts;
}

// If one honest seat votes yes here, all of them hold the value.
void vote_on_values(Seat& me, const Committee& committee, const Payload& said,
                    PhaseKingState& state) {
  const auto best = hear_echoes(me, committee, state.values.size(), said);
  state.votes.resize(best.size());
  for (std::size_t k = 0; k < best.size(); ++k) {
    state.values[k] = best[k].seats >= committee.some_honest() ? best[k].value : Payload();
    state.votes[k] = best[k].seats >= committee.overwhelming() ? Votes::yes : Votes::no;
  }
}

void keep_overwhelming_votes(Seat& me, const Committee& committee, const Payload& said,
                             PhaseKingState& state) {
  const Counts counts = hear_votes(me, committee.members(), state.votes.size(), said);
  for (std::size_t k = 0; k < counts.size(); ++k) {
    state.votes[k] = Votes::abstain;
    for (const std::uint32_t bit : {Votes::no, Votes::yes}) {
      if (counts[k][bit] >= committee.overwhelming()) state.votes[k] = bit;
    }
  }
}

// If one honest seat is firm on a bit, all of them hold it, and so does an honest king.
void grade_votes(Seat& me, const Committee& committee, const Payload& said, PhaseKingState& state) {
  const Counts counts = hear_votes(me, committee.members(), state.votes.size(), said);
  state.firm.resize(counts.size());
  for (std::size_t k = 0; k < counts.size(); ++k) {
    state.votes[k] = counts[k][Votes::yes] >= committee.some_honest() ? Votes::yes : Votes::no;
    state.firm[k] = counts[k][state.votes[k]] >= committee.overwhelming();
  }
}

void follow_king(Seat& me, SeatId king, PhaseKingState& state) {
  const Counts counts =
      hear_votes(me, {king.value(), 1}, state.votes.size(), encode(Votes{state.votes}));
  for (std::size_t k = 0; k < counts.size(); ++k) {
    if (!state.firm[k]) state.votes[k] = counts[k][Votes::yes] == 1 ? Votes::yes : Votes::no;
  }
  state.firm.clear();
}

}  // namespace

Task<> phase_king(Seat& me, const Committee& committee, PhaseKingState& state) {
  const Round end = me.now() + phase_king_rounds(committee);
  me.label(committee);

  Payload said = echo(me, committee, state.values);
  co_await me.next_round();
  state.stopped = uncontested(me, committee, said);
  if (state.stopped) co_return co_await me.until(end);
  state.values = hear_overwhelming(me, committee, state.values.size(), said);

  said = echo(me, committee, state.values);
  co_await me.next_round();
  state.stopped = uncontested(me, committee, said);
  if (state.stopped) co_return co_await me.until(end);
  vote_on_values(me, committee, said, state);
  co_await follow_kings(me, committee, state);
}

// One of the kings is honest. His phase ends in agreement, and no later phase undoes it.
Task<> follow_kings(Seat& me, const Committee& committee, PhaseKingState& state) {
  const Round end = me.now() + king_rounds(committee);
  for (const SeatId king : SeatRange{0, committee.some_honest()}) {
    Payload said = say(me, committee, Votes{state.votes});
    co_await me.next_round();
    state.stopped = uncontested(me, committee, said);
    if (state.stopped) break;
    keep_overwhelming_votes(me, committee, said, state);

    said = say(me, committee, Votes{state.votes});
    co_await me.next_round();
    grade_votes(me, committee, said, state);

    if (me.id() == king) say(me, committee, Votes{state.votes});
    co_await me.next_round();
    follow_king(me, king, state);
  }
  co_await me.until(end);

  for (std::size_t k = 0; k < state.values.size(); ++k) {
    if (state.votes[k] == Votes::no) state.values[k] = {};
  }
}

}  // namespace qmpc
