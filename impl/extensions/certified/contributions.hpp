#pragma once

#include "impl/blocks/rows.hpp"

namespace qmpc {

// Who deals what in a synchronous toss. Of f + k dealers, k are honest. Any k columns of a
// Vandermonde matrix with k rows are independent, so its rows turn one value from each dealer into
// k uniform ones. With k = 1 that is their sum.
struct Contributions {
  std::size_t dealers = 0;  // The first so many seats.
  std::size_t each = 0;     // The values that each of them deals.
  std::size_t total = 0;    // The values that are tossed.

  static Contributions by_fewest(const Committee& committee, std::size_t total) {
    return {committee.some_honest(), total, total};
  }
  // A long toss for about the price of one value.
  static Contributions spread(const Committee& committee, std::size_t total) {
    const std::size_t honest = std::min(total, committee.size - committee.f);
    return {committee.f + honest, (total + honest - 1) / honest, total};
  }

  // A disqualified dealer contributes zero.
  [[nodiscard]] std::vector<Share> combine(const Field& field, const Dealt& dealt) const {
    std::vector<Share> tossed = sum_of_shares(field, dealt, each);
    tossed.resize(total);
    for (std::size_t dealer = 0; dealer < dealt.size(); ++dealer) {
      const std::optional<Rows>& rows = dealt[dealer];
      for (std::size_t k = 0; rows && k < each; ++k) {
        Element term = rows->share(k).value;
        for (std::size_t at = k + each; at < total; at += each) {
          term = field.mul(term, point_of(SeatId(dealer)));
          tossed[at].value = field.add(tossed[at].value, term);
        }
      }
    }
    return tossed;
  }
};

}  // namespace qmpc
