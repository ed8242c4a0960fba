#include "impl/async/toolbox.hpp"

#include "impl/async/acmpc.hpp"
#include "impl/async/avss.hpp"
#include "impl/async/coin.hpp"
#include "impl/async/gen_rand.hpp"
#include "impl/async/one_step_aba.hpp"
#include "impl/async/quorum_count.hpp"

namespace qmpc {

AsyncBroadcast& AsyncToolbox::broadcast(const Channel& me, const Committee& committee,
                                        SeatId sender, const Topic& topic) {
  auto& made = me.make<ReliableBroadcast>(me, committee, sender, topic);
  made.proposal.then([&made] { made.endorse(); });
  return made;
}

AsyncAgreement& AsyncToolbox::aba(const Channel& me, const Committee& committee) {
  if (OneStepAba::suits(committee)) return me.make<OneStepAba>(me, *this, committee);
  return me.make<Aba>(me, *this, committee);
}

Future<bool>& AsyncToolbox::coin(const Channel& me, const Committee& committee) {
  return me.make<Coin>(me, *this, committee).value;
}

AsyncSharing& AsyncToolbox::avss(const Channel& me, const Committee& committee,
                                 const Dealer& dealer) {
  return me.make<Avss>(me, committee, dealer);
}

AsyncComputation& AsyncToolbox::acmpc(const Channel& me, const AsyncTask& task) {
  return me.make<Acmpc>(me, *this, task);
}

Future<std::vector<Share>>& AsyncToolbox::gen_rand(const Channel& me, const Committee& committee,
                                                   std::size_t count) {
  return async_gen_rand(me, *this, committee, count);
}

Task<std::vector<Share>> AsyncToolbox::shares_to_open(Channel /*me*/, Committee /*quorum*/,
                                                      Occurrence& settled,
                                                      std::vector<Share> shares) {
  co_await settled.wait();
  co_return shares;
}

AsyncCounter& AsyncToolbox::counter(const CountingSeat& seat) {
  return seat.post.make<QuorumCount>(seat, draw_destinations(*this, seat));
}

}  // namespace qmpc
