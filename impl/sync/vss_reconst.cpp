#include "impl/sync/vss_reconst.hpp"

#include "impl/algebra/berlekamp_welch.hpp"

namespace qmpc {

namespace {

Values hear_opening(Seat& me, const Committee& committee, std::size_t count) {
  SharesBySeat received(committee.size);
  for (const SeatId seat : committee.members()) {
    auto opening =
        me.expect<Opening>(seat, [&](const auto& o) { return o.shares.size() == count; });
    if (opening) received[seat.value()] = std::move(opening->shares);
  }
  auto decoded = decode_batch(me.field(), received, count, committee.f);
  if (!decoded) return Values(count);
  for (const SeatId seat : committee.members()) {
    if (decoded->wrong[seat.value()]) me.blame(seat, Offence::wrong_share);
  }
  return std::move(decoded->secrets);
}

}  // namespace

Task<Values> vss_reconst(Seat& me, const Committee& committee, std::vector<Share> shares) {
  const std::size_t count = shares.size();
  me.label(committee);
  me.send(committee.members(), encode(Opening{std::move(shares)}));
  co_await me.next_round();
  co_return hear_opening(me, committee, count);
}

Task<Values> open_privately(Seat& me, Committee committee,
                            std::map<SeatId, std::vector<Share>> by_receiver, std::size_t count) {
  me.label(committee);
  for (auto& entry : by_receiver) me.send(entry.first, encode(Opening{std::move(entry.second)}));
  co_await me.next_round();
  co_return count == 0 ? Values() : hear_opening(me, committee, count);
}

}  // namespace qmpc
