#pragma once

#include "impl/blocks/rows.hpp"
#include "impl/blocks/sync/broadcast.hpp"

namespace qmpc {

// VSS-Share (Section 3) after Ben-Or, Goldwasser and Wigderson, perfectly secure for f < q/3.
// A dealer passes its polynomials as `mine`. Members get their rows; guests get nothing.
Task<Dealt> vss_share(Seat& me, Blocks& tools, const Sharing& sharing,
                      const std::vector<Bivariate>& mine);

[[nodiscard]] Round vss_share_rounds(const Blocks& tools, const Committee& committee);

// Seats without rows say so ahead of the complaints, wherever that can save more than one of them.
[[nodiscard]] inline Round notice_rounds(const Committee& committee) {
  return committee.f > 1 ? 1 : 0;
}

// The first two rounds of VSS-Share at a member, which give the complaints to broadcast.
Task<Payload> deal_and_cross_check(Seat& me, const Sharing& sharing,
                                   const std::vector<Bivariate>& mine, Dealt& dealt);
[[nodiscard]] Topic complaints_topic(const Sharing& sharing);

}  // namespace qmpc
