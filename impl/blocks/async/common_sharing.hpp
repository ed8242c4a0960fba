#pragma once

#include "impl/blocks/async/common_subset.hpp"

namespace qmpc {

// Each of some dealers runs AVSS-Share, and the committee agrees on whose sharings count. No member
// can wait for them all, since `may_omit` of the dealers may be corrupt.
class CommonSharing {
 public:
  CommonSharing(const Channel& me, AsyncBlocks& tools, const Committee& committee,
                SeatRange dealers, std::size_t secrets, std::size_t may_omit);

  // At a dealer.
  Occurrence& deal(const std::vector<Share>& secrets);
  // At a member: its rows from each dealer that counts.
  Task<Dealt> agreed();

 private:
  Channel me_;
  Committee committee_;
  SeatRange dealers_;
  std::vector<AsyncSharing*> sharings_;
  std::optional<CommonSubset> subset_;
};

}  // namespace qmpc
