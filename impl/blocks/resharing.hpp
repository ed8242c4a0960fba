#pragma once

#include "impl/blocks/rows.hpp"
#include "impl/runtime/algebra/berlekamp_welch.hpp"

namespace qmpc {

// Holder h of some sharings of this degree has dealt its shares of them to the committee, or claims
// to have. subshares[h] is this seat's share of each; none once holder h is known to have cheated.
struct Resharing {
  SeatRange holders;
  std::size_t degree = 0;
  std::size_t count = 0;
  SharesBySeat subshares;

  // Reads the subshares off the rows that each holder dealt.
  static Resharing of(SeatRange holders, std::size_t degree, std::size_t count,
                      std::span<const std::optional<Rows>> dealt);

  // This seat's shares of the `count` secrets, from the first degree + 1 holders that remain.
  [[nodiscard]] std::vector<Share> recombine(const Field& field) const;
};

// Removing wrong holders: the steps before and after the syndrome is opened. The second gives the
// holders that it removed.
[[nodiscard]] std::vector<Share> syndrome_shares(const Field& field,
                                                 const std::vector<Resharing>& resharings);
std::vector<SeatId> erase_wrong_holders(const Field& field, const Values& syndromes,
                                        std::vector<Resharing>& resharings);

}  // namespace qmpc
