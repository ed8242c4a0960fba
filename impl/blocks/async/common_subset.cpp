#include "impl/blocks/async/common_subset.hpp"

namespace qmpc {

CommonSubset::CommonSubset(const Channel& me, AsyncBlocks& tools, const Committee& committee,
                           std::size_t candidates, std::size_t may_omit)
    : wanted_(threshold::overwhelming(candidates, may_omit)) {
  agreements_.reserve(candidates);
  for (std::size_t k = 0; k < candidates; ++k) {
    AsyncAgreement* agreement = agreements_.emplace_back(&tools.aba(me.child(k), committee));
    agreement->decision.then([this, agreement] { count(agreement->decision.get()); });
  }
}

void CommonSubset::count(bool decision) {
  if (decision && ++accepted_ == wanted_) {
    for (AsyncAgreement* agreement : agreements_) agreement->propose(false);
  }
  if (++decided_ < agreements_.size()) return;
  std::vector<bool> set;
  set.reserve(agreements_.size());
  for (const AsyncAgreement* agreement : agreements_) set.push_back(agreement->decision.get());
  chosen.set(std::move(set));
}

}  // namespace qmpc
