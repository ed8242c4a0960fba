#include "impl/sync/vss_reconst.hpp"

#include "impl/algebra/berlekamp_welch.hpp"

namespace qmpc {

Task<Values> vss_reconst(Seat& me, const Committee& committee, std::vector<Share> shares) {
  const std::size_t count = shares.size();
  me.label(committee);
  me.send(committee.members(), encode(Opening{std::move(shares)}));
  co_await me.next_round();

  SharesBySeat received(committee.size);
  for (const SeatId seat : committee.members()) {
    auto opening =
        me.expect<Opening>(seat, [&](const auto& o) { return o.shares.size() == count; });
    if (opening) received[seat.value()] = std::move(opening->shares);
  }
  auto decoded = decode_batch(me.field(), received, count, committee.f);
  if (!decoded) co_return Values(count);
  for (const SeatId seat : committee.members()) {
    if (decoded->wrong[seat.value()]) me.blame(seat, Offence::wrong_share);
  }
  co_return std::move(decoded->secrets);
}

}  // namespace qmpc
