#include "impl/sync/venue.hpp"

namespace qmpc {

Task<> SideBySide::take(Seat& me, Turn& turn) {
  turn.held = co_await play_role(me, *tools_, *plan_, std::move(turn.held));
}

Task<> SideBySide::play(Round rounds, std::vector<Turn>& turns) {
  for (Turn& turn : turns) {
    party_->join(turn.instance,
                 rosters_ ? rosters_(turn.instance) : roster_of(*plan_, turn.instance), turn.seat,
                 [this, &turn](Seat& me) { return take(me, turn); });
  }
  co_await party_->until(party_->now() + rounds);
}

}  // namespace qmpc
