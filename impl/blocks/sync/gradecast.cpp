#include "impl/blocks/sync/gradecast.hpp"

#include "impl/blocks/sync/echo.hpp"

namespace qmpc {

Task<std::vector<Graded>> gradecast(Seat& me, const Committee& committee, Payload mine,
                                    Topic topic) {
  const std::vector<SeatId> senders = seats_of(committee.members());
  announce(me, committee, senders, mine, topic);
  co_await me.next_round();

  me.send(committee.members(), encode(Echo{hear_announcements(me, senders, topic)}));
  co_await me.next_round();

  me.send(committee.members(), encode(Echo{hear_overwhelming(me, committee, committee.size)}));
  co_await me.next_round();

  std::vector<Graded> graded;
  for (const Support& best : hear_echoes(me, committee, committee.size)) {
    Graded& result = graded.emplace_back();
    if (best.seats >= committee.some_honest())
      result = {best.value, best.seats >= committee.overwhelming() ? 2U : 1U};
  }
  co_return graded;
}

std::vector<Payload> with_grade(const std::vector<Graded>& graded, std::uint32_t least) {
  std::vector<Payload> values;
  values.reserve(graded.size());
  for (const Graded& entry : graded)
    values.push_back(entry.grade >= least ? entry.value : Payload());
  return values;
}

}  // namespace qmpc
