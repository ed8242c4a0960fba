#pragma once

#include "impl/algebra/berlekamp_welch.hpp"
#include "impl/net/seat.hpp"
#include "impl/sharing/rows.hpp"

namespace qmpc {

// Holder h of some sharings of this degree has dealt its shares of them to the committee, or claims
// to have. subshares[h] is this seat's share of each; none once holder h is known to have cheated.
struct Resharing {
  SeatRange holders;
  std::size_t degree = 0;
  std::size_t count = 0;
  SharesBySeat subshares;

  // From the rows that each holder dealt.
  static Resharing of(SeatRange holders, std::size_t degree, std::size_t count,
                      std::span<const std::optional<Rows>> dealt);

  // This seat's shares of the `count` secrets, from the first degree + 1 holders that remain.
  [[nodiscard]] std::vector<Share> recombine(const Field& field) const;
};

// The reconstruction circuit of Section 4.1.3, repaired: Gaussian elimination cannot run on shared
// values, so the committee opens the syndrome, which depends only on the errors, and decodes that
// in the clear. Holders who dealt anything but their shares are removed. One round.
Task<> remove_wrong_holders(Seat& me, const Committee& committee,
                            std::vector<Resharing>& resharings);

// Its steps before and after the opening. The second gives the holders that it removed.
[[nodiscard]] std::vector<Share> syndrome_shares(const Field& field,
                                                 const std::vector<Resharing>& resharings);
std::vector<SeatId> erase_wrong_holders(const Field& field, const Values& syndromes,
                                        std::vector<Resharing>& resharings);

}  // namespace qmpc
