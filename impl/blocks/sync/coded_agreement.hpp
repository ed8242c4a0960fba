#pragma once

#include "impl/blocks/sync/phase_king.hpp"
#include "impl/blocks/sync/pieces.hpp"

namespace qmpc {

// Agreement for f < q/3 on a batch of announced values, in which a seat relays pieces and never the
// whole. It follows Chen's COOL in reducing each value to a bit, and is as perfect as the phase
// king that agrees on the bits. It stops as early, and reads silence in the same way.
//
// If the honest seats start with the same value they end with it. If not, they may end with one
// that none of them had, which a corrupt sender could as well have announced.
Task<std::vector<Payload>> coded_agreement(Seat& me, const Committee& committee, Topic topic,
                                           std::vector<Payload> values);

[[nodiscard]] inline Round coded_agreement_rounds(const Committee& committee) {
  return 7 + king_rounds(committee);
}

}  // namespace qmpc
