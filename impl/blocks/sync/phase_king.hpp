#pragma once

#include <vector>

#include "impl/blocks/sync/echo.hpp"

namespace qmpc {

// One for each agreement of the batch.
struct Votes {
  static constexpr const char* name = "ba.votes";
  static constexpr std::uint32_t no = 0;
  static constexpr std::uint32_t yes = 1;
  static constexpr std::uint32_t abstain = 2;
  BOOST_HANA_DEFINE_STRUCT(Votes, (std::vector<std::uint32_t>, votes));
};

// All that a seat carries from one round to the next. It lives outside the coroutine so that the
// exhaustive search can merge runs that have reached the same state.
struct PhaseKingState {
  std::vector<Payload> values;  // The inputs at the start, and the outputs at the end.
  std::vector<std::uint32_t> votes;
  std::vector<bool> firm;
  bool stopped = false;
};

// BA for f < q/3 on a batch of values, where the empty payload is "no value". Turpin and Coan's two
// rounds reduce each value to a bit, and Berman, Garay and Perry's phase king agrees on the bits.
//
// A seat that nobody contradicts knows that the honest seats already agree. They would all say the
// same until the end, so it stops speaking, and each seat reads silence as its own message. That
// gives a corrupt seat nothing that it could not have sent. All still return in the same round.
Task<> phase_king(Seat& me, const Committee& committee, PhaseKingState& state);

// The second half of `phase_king`: agrees on the votes, and empties each value that is voted down.
Task<> follow_kings(Seat& me, const Committee& committee, PhaseKingState& state);

[[nodiscard]] inline Round king_rounds(const Committee& committee) {
  return 3 * committee.some_honest();
}
[[nodiscard]] inline Round phase_king_rounds(const Committee& committee) {
  return 2 + king_rounds(committee);
}

}  // namespace qmpc
