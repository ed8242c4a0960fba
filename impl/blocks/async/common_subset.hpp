#pragma once

#include "impl/blocks/async/blocks.hpp"

namespace qmpc {

// Agreement on a common subset (Ben-Or, Kelmer and Rabin): all honest members get the same set of
// all but `may_omit` candidates at least, each of which some honest member found ready.
// It ends if a candidate that is ready at one honest member becomes so at all, and enough do.
class CommonSubset {
 public:
  CommonSubset(const Channel& me, AsyncBlocks& tools, const Committee& committee,
               std::size_t candidates, std::size_t may_omit);
  void ready(std::size_t candidate) { agreements_[candidate]->propose(true); }
  Future<std::vector<bool>> chosen;

 private:
  void count(bool decision);

  std::vector<AsyncAgreement*> agreements_;
  std::size_t wanted_;
  std::size_t decided_ = 0;
  std::size_t accepted_ = 0;
};

}  // namespace qmpc
