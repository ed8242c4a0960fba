#include "impl/mpc/gen_rand.hpp"

#include "impl/sharing/rows.hpp"

namespace qmpc {

Task<Share> gen_rand(Seat& me, Toolbox& tools, const Committee& quorum) {
  return add_contributions(me, tools, quorum, me.tape().element(Use::mask));
}

Task<Share> add_contributions(Seat& me, Toolbox& tools, const Committee& quorum, Element rho) {
  // 1. Each member VSS-shares its rho.
  const std::vector<Bivariate> mine{Bivariate::hiding(rho, quorum.f, me.tape())};
  me.label(Purpose::gate_mask);
  const Dealt dealt = co_await tools.vss_share(me, Sharing::by_all_members(quorum, 1), mine);

  // 2. It adds up its shares. A disqualified dealer contributes zero.
  Share sum;
  for (const std::optional<Rows>& rows : dealt) {
    if (rows) sum = {me.field().add(sum.value, rows->share(0).value)};
  }
  co_return sum;
}

}  // namespace qmpc
