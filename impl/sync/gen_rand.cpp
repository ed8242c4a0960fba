#include "impl/sync/gen_rand.hpp"

#include "impl/common/rows.hpp"

namespace qmpc {

Task<Share> gen_rand(Seat& me, Toolbox& tools, const Committee& quorum) {
  const std::vector<Share> shares =
      co_await add_contributions(me, tools, quorum, Values(1, me.tape().element(Use::mask)));
  co_return shares.front();
}

Task<std::vector<Share>> add_contributions(Seat& me, Toolbox& tools, const Committee& quorum,
                                           Values rho, std::size_t dealers) {
  // 1. Each member VSS-shares its rho.
  Sharing sharing = Sharing::by_all_members(quorum, rho.size());
  sharing.dealers.resize(std::min(dealers, quorum.size));
  std::vector<Bivariate> mine;
  for (std::size_t k = 0; me.id().value() < dealers && k < rho.size(); ++k)
    mine.push_back(Bivariate::hiding(rho[k], quorum.f, me.tape()));
  // With few dealers, the sum that is opened may be one honest contribution.
  me.label(dealers < quorum.size ? Purpose::coin : Purpose::gate_mask);
  const Dealt dealt = co_await tools.vss_share(me, sharing, mine);

  // 2. It adds up its shares. A disqualified dealer contributes zero.
  co_return sum_of_shares(me.field(), dealt, rho.size());
}

}  // namespace qmpc
