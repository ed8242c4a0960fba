#include "impl/sync/gen_rand.hpp"

#include "impl/common/rows.hpp"

namespace qmpc {

Task<Share> gen_rand(Seat& me, Toolbox& tools, const Committee& quorum) {
  const std::vector<Share> shares =
      co_await add_contributions(me, tools, quorum, Values(1, me.tape().element(Use::mask)));
  co_return shares.front();
}

Task<std::vector<Share>> add_contributions(Seat& me, Toolbox& tools, const Committee& quorum,
                                           Values rho) {
  // 1. Each member VSS-shares its rho.
  std::vector<Bivariate> mine;
  for (const Element value : rho) mine.push_back(Bivariate::hiding(value, quorum.f, me.tape()));
  me.label(Purpose::gate_mask);
  const Dealt dealt =
      co_await tools.vss_share(me, Sharing::by_all_members(quorum, rho.size()), mine);

  // 2. It adds up its shares. A disqualified dealer contributes zero.
  co_return sum_of_shares(me.field(), dealt, rho.size());
}

}  // namespace qmpc
