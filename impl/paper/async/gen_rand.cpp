#include "impl/paper/async/gen_rand.hpp"

#include "impl/blocks/async/avss_reconst.hpp"
#include "impl/blocks/async/common_sharing.hpp"

namespace qmpc {
namespace {

Task<> add_up(Channel me, CommonSharing& contributions, std::size_t count,
              Future<std::vector<Share>>& result) {
  const Dealt dealt = co_await contributions.agreed();
  result.set(sum_of_shares(me.field(), dealt, count));
}

}  // namespace

// Gen-Rand (Protocol 3) for `count` values, with the step that Section 4.2 leaves unfinished:
// members agree on a common set of at least q - f finished sharings, and add up just those.
Future<std::vector<Share>>& AsyncToolbox::gen_rand(const Channel& me, const Committee& quorum,
                                                   std::size_t count) {
  auto& contributions = me.make<CommonSharing>(me.labelled(Purpose::gate_mask), *this, quorum,
                                               quorum.members(), count, quorum.f);
  std::vector<Share> rho(count);
  for (Share& value : rho) value = {me.tape().element(Use::mask)};
  contributions.deal(rho);
  auto& result = me.make<Future<std::vector<Share>>>();
  me.spawn(add_up(me, contributions, count, result));
  return result;
}

Task<> toss_jointly(Channel me, AsyncToolbox& tools, Committee quorum, std::size_t count,
                    Future<Values>& draws) {
  auto& opening = me.make<AvssReconst>(me.child(0), quorum, quorum.f, count);
  opening.open(co_await tools.gen_rand(me.child(1), quorum, count).wait());
  draws.set(co_await opening.secrets.wait());
}

}  // namespace qmpc
