#include "impl/blocks/async/common_sharing.hpp"

namespace qmpc {

CommonSharing::CommonSharing(const Channel& me, AsyncBlocks& tools, const Committee& committee,
                             SeatRange dealers, std::size_t secrets, std::size_t may_omit)
    : me_(me), committee_(committee), dealers_(dealers), sharings_(dealers.count) {
  const bool member = committee.contains(me.id());
  if (member) subset_.emplace(me.child(dealers.count), tools, committee, dealers.count, may_omit);
  for (std::size_t d = 0; d < dealers.count; ++d) {
    if (member || dealers[d] == me.id())
      sharings_[d] = &tools.avss(me.child(d), committee, {dealers[d], secrets});
    if (member) sharings_[d]->rows.then([this, d] { subset_->ready(d); });
  }
}

Occurrence& CommonSharing::deal(const std::vector<Share>& secrets) {
  AsyncSharing& own = *sharings_[me_.id().value() - dealers_.first];
  own.deal(Bivariate::hiding(secrets, committee_.f, me_.tape()));
  return own.dealt;
}

Task<Dealt> CommonSharing::agreed() {
  const std::vector<bool> chosen = co_await subset_->chosen.wait();
  Dealt dealt(chosen.size());
  for (std::size_t d = 0; d < chosen.size(); ++d) {
    // Some honest member has its rows, so this one will get them too.
    if (chosen[d]) dealt[d] = co_await sharings_[d]->rows.wait();
  }
  co_return dealt;
}

}  // namespace qmpc
