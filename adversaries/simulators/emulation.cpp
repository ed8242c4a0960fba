#include "adversaries/simulators/emulation.hpp"

#include <algorithm>

#include "impl/hybrid/trusted_party.hpp"

namespace qmpc {
namespace {

struct Wait : std::suspend_always {
  explicit Wait(std::vector<std::coroutine_handle<>>& queue) : waiting(&queue) {}
  void await_suspend(std::coroutine_handle<> paused) const { waiting->push_back(paused); }
  std::vector<std::coroutine_handle<>>* waiting;
};

}  // namespace

spec::Seats Emulation::seats(const Roster& roster, SeatRange range, std::size_t degree) const {
  return spec_seats(*field_, roster, corrupt_, range, degree);
}

Emulation::Meeting& Emulation::attend(const Seat& me, const Committee& committee, Values values) {
  std::deque<Meeting>& meetings = meetings_[{me.instance(), committee.size}];
  const auto next =
      std::ranges::find_if(meetings, [&](const Meeting& m) { return !m.pool.contains(me.id()); });
  Meeting& meeting = next == meetings.end() ? meetings.emplace_back() : *next;
  meeting.pool[me.id()] = std::move(values);
  return meeting;
}

std::optional<Emulation::Pool> Emulation::hand_in(const Seat& me, const Committee& committee,
                                                  Values values) {
  const Pool& pool = attend(me, committee, std::move(values)).pool;
  if (pool.size() < seats(me.roster(), committee).honest().size()) return std::nullopt;
  return pool;
}

Task<Values> Emulation::peek(Seat& me, const Committee& committee,
                             const std::vector<Share>& shares) {
  Values values;
  for (const Share share : shares) values.push_back(share.value);
  Meeting& meeting = attend(me, committee, values);
  const spec::Seats members = seats(me.roster(), committee);
  if (meeting.pool.size() < members.honest().size()) {
    co_await Wait(meeting.waiting);
  } else {
    for (std::size_t k = 0; k < shares.size(); ++k)
      meeting.secrets.push_back(members.secret(column(meeting.pool, k)));
    // The other seats reached this point earlier in the same round.
    for (const std::coroutine_handle<> paused : meeting.waiting) paused.resume();
  }
  co_return meeting.secrets;
}

Task<std::vector<Share>> Emulation::steer(Seat& me, const Committee& committee,
                                          std::vector<Share> shares, Values wanted) {
  const Values secrets = co_await peek(me, committee, shares);
  shift_shares(*field_, seats(me.roster(), committee), me.id(), secrets, wanted, shares);
  co_return shares;
}

void shift_shares(const Field& field, const spec::Seats& seats, SeatId seat, const Values& from,
                  const Values& to, std::vector<Share>& shares) {
  Values roots;
  for (const SeatId corrupt : seats.corrupt) {
    if (roots.size() < seats.f) roots.push_back(point_of(corrupt));
  }
  const Element weight = evaluate(field, vanishing_on(field, roots), point_of(seat));
  for (std::size_t k = 0; k < shares.size(); ++k)
    shares[k] = {field.mul_add(field.sub(to[k], from[k]), weight, shares[k].value)};
}

spec::Shares column(const Emulation::Pool& pool, std::size_t k) {
  spec::Shares shares;
  for (const auto& [seat, values] : pool) shares[seat] = {values.at(k)};
  return shares;
}

Share dummy_share(const spec::Seats& seats, const spec::Shares& corrupt, SeatId seat) {
  return seats.complete({}, corrupt, [] { return Element{}; }).at(seat);
}

}  // namespace qmpc
