#include "impl/blocks/sync/vss_reconst.hpp"

#include <algorithm>

namespace qmpc {

SharesBySeat hear_openings(Seat& me, const Committee& committee, std::size_t count,
                           std::span<const std::uint32_t> unheard) {
  SharesBySeat received(committee.size);
  for (const SeatId seat : committee.members()) {
    if (std::ranges::binary_search(unheard, seat.value())) continue;
    auto said = me.expect<Opening>(seat, [&](const auto& o) { return o.shares.size() == count; });
    if (said) received[seat.value()] = std::move(said->shares);
  }
  return received;
}

DecodedBatch corrected(Seat& me, const SharesBySeat& received, std::size_t count,
                       std::size_t degree) {
  auto decoded = decode_batch(me.field(), received, count, degree);
  if (!decoded) return {Values(count), {}};
  for (const SeatId seat : SeatRange{0, received.size()}) {
    if (decoded->wrong[seat.value()]) me.blame(seat, Offence::wrong_share);
  }
  return std::move(*decoded);
}

Task<Values> vss_reconst(Seat& me, const Committee& committee, std::vector<Share> shares) {
  const std::size_t count = shares.size();
  me.label(committee);
  me.send(committee.members(), encode(Opening{std::move(shares)}));
  co_await me.next_round();
  co_return corrected(me, hear_openings(me, committee, count), count, committee.f).secrets;
}

}  // namespace qmpc
