#include "impl/blocks/sync/private_opening.hpp"

namespace qmpc {

Task<Values> open_privately(Seat& me, Committee committee,
                            std::map<SeatId, std::vector<Share>> by_receiver, std::size_t count) {
  me.label(committee);
  for (auto& entry : by_receiver) me.send(entry.first, encode(Opening{std::move(entry.second)}));
  co_await me.next_round();
  if (count == 0) co_return Values();
  co_return corrected(me, hear_openings(me, committee, count), count, committee.f).secrets;
}

}  // namespace qmpc
