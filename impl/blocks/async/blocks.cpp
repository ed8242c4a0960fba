#include "impl/blocks/async/blocks.hpp"

#include "impl/blocks/async/acmpc.hpp"
#include "impl/blocks/async/avss.hpp"
#include "impl/blocks/async/coin.hpp"
#include "impl/blocks/async/one_step_aba.hpp"

namespace qmpc {

AsyncBroadcast& AsyncBlocks::broadcast(const Channel& me, const Committee& committee, SeatId sender,
                                       const Topic& topic) {
  auto& made = me.make<ReliableBroadcast>(me, committee, sender, topic);
  made.proposal.then([&made] { made.endorse(); });
  return made;
}

AsyncAgreement& AsyncBlocks::aba(const Channel& me, const Committee& committee) {
  if (OneStepAba::suits(committee)) return me.make<OneStepAba>(me, *this, committee);
  return me.make<Aba>(me, *this, committee);
}

Future<bool>& AsyncBlocks::coin(const Channel& me, const Committee& committee) {
  return me.make<Coin>(me, *this, committee).value;
}

AsyncSharing& AsyncBlocks::avss(const Channel& me, const Committee& committee,
                                const Dealer& dealer) {
  return me.make<Avss>(me, committee, dealer);
}

AsyncComputation& AsyncBlocks::acmpc(const Channel& me, const AsyncTask& task) {
  return me.make<Acmpc>(me, *this, task);
}

}  // namespace qmpc
