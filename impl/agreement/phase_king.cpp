#include "impl/agreement/phase_king.hpp"

#include <algorithm>
#include <array>

namespace qmpc {
namespace {

using Count = std::array<std::size_t, 3>;  // Of no, yes and abstain.
using Counts = boost::container::small_vector<Count, 16>;

Counts hear_votes(Seat& me, SeatRange voters, std::size_t batch) {
  Counts counts(batch, Count{});
  me.tally<Votes>(
      voters,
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
void vote_on_values(Seat& me, const Committee& committee, PhaseKingState& state) {
  const auto best = hear_echoes(me, committee, state.values.size());
  state.votes.resize(best.size());
  for (std::size_t k = 0; k < best.size(); ++k) {
    state.values[k] = best[k].seats >= committee.some_honest() ? best[k].value : Payload();
    state.votes[k] = best[k].seats >= committee.overwhelming() ? Votes::yes : Votes::no;
  }
}

void keep_overwhelming_votes(Seat& me, const Committee& committee, PhaseKingState& state) {
  const Counts counts = hear_votes(me, committee.members(), state.votes.size());
  for (std::size_t k = 0; k < counts.size(); ++k) {
    state.votes[k] = Votes::abstain;
    for (const std::uint32_t bit : {Votes::no, Votes::yes}) {
      if (counts[k][bit] >= committee.overwhelming()) state.votes[k] = bit;
    }
  }
}

// If one honest seat is firm on a bit, all of them hold it, and so does an honest king.
void grade_votes(Seat& me, const Committee& committee, PhaseKingState& state) {
  const Counts counts = hear_votes(me, committee.members(), state.votes.size());
  state.firm.resize(counts.size());
  for (std::size_t k = 0; k < counts.size(); ++k) {
    state.votes[k] = counts[k][Votes::yes] >= committee.some_honest() ? Votes::yes : Votes::no;
    state.firm[k] = counts[k][state.votes[k]] >= committee.overwhelming();
  }
}

void follow_king(Seat& me, SeatId king, PhaseKingState& state) {
  const Counts counts = hear_votes(me, {king.value(), 1}, state.votes.size());
  for (std::size_t k = 0; k < counts.size(); ++k) {
    if (!state.firm[k]) state.votes[k] = counts[k][Votes::yes] == 1 ? Votes::yes : Votes::no;
  }
  state.firm.clear();
}

}  // namespace

Task<> phase_king(Seat& me, const Committee& committee, PhaseKingState& state) {
  const SeatRange all = committee.members();
  me.label(committee);

  me.send(all, encode(Echo{state.values}));
  co_await me.next_round();
  state.values = hear_overwhelming(me, committee, state.values.size());

  me.send(all, encode(Echo{state.values}));
  co_await me.next_round();
  vote_on_values(me, committee, state);

  // One of these kings is honest. His phase ends in agreement, and no later phase undoes it.
  for (const SeatId king : SeatRange{0, committee.some_honest()}) {
    me.send(all, encode(Votes{state.votes}));
    co_await me.next_round();
    keep_overwhelming_votes(me, committee, state);

    me.send(all, encode(Votes{state.votes}));
    co_await me.next_round();
    grade_votes(me, committee, state);

    if (me.id() == king) me.send(all, encode(Votes{state.votes}));
    co_await me.next_round();
    follow_king(me, king, state);
  }

  for (std::size_t k = 0; k < state.values.size(); ++k) {
    if (state.votes[k] == Votes::no) state.values[k] = {};
  }
}

}  // namespace qmpc
