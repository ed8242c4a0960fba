#include "impl/paper/sync/gen_rand.hpp"

namespace qmpc {

Task<Share> Toolbox::gen_rand(Seat& me, const Committee& quorum) {
  const Element rho = me.tape().element(Use::mask);
  const std::vector<Share> shares = co_await add_contributions(me, *this, quorum, Values(1, rho));
  co_return shares.front();
}

Task<std::vector<Share>> add_contributions(Seat& me, Blocks& tools, const Committee& quorum,
                                           Values rho) {
  // Protocol 3, step 1. Each member VSS-shares its random rho.
  const Sharing sharing = Sharing::by_all_members(quorum, rho.size());
  std::vector<Bivariate> mine;
  for (const Element value : rho) mine.push_back(Bivariate::hiding(value, quorum.f, me.tape()));
  me.label(Purpose::gate_mask);
  const Dealt dealt = co_await tools.vss_share(me, sharing, mine);

  // Protocol 3, step 2. It adds up its shares. A disqualified dealer contributes zero.
  co_return sum_of_shares(me.field(), dealt, rho.size());
}

}  // namespace qmpc
