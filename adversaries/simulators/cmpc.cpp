#include "adversaries/simulators/cmpc.hpp"

#include "impl/sync/vss_reconst.hpp"

namespace qmpc {

Task<Values> simulate_cmpc(Seat& me, Emulation& emulation, const Computation& computation,
                           const std::vector<Share>& dummies,
                           std::function<Values(const Values&)> outputs) {
  const Committee& committee = computation.committee;
  Toolbox real;
  if (!committee.contains(me.id())) co_return co_await real.cmpc(me, computation, dummies);
  std::vector<Share> shares = co_await cmpc_input_shares(me, real, computation, dummies);
  const Values inputs = co_await emulation.peek(me, committee, shares);
  shares = co_await cmpc_output_shares(me, real, computation, shares);
  shares = co_await emulation.steer(me, committee, shares, outputs(inputs));
  co_return co_await vss_reconst(me, committee, shares);
}

Task<> CmpcSimulator::play(Seat& me) {
  std::vector<Share> dummies;
  std::size_t wire = 0;
  for (const CmpcInput& input : computation.inputs) {
    for (std::size_t k = 0; k < input.wires; ++k, ++wire) {
      if (!input.holders.contains(me.id())) continue;
      dummies.push_back(dummy_share(emulation.seats(me.roster(), input.holders, input.degree),
                                    port.leak()[wire],
                                    SeatId(me.id().value() - input.holders.first)));
    }
  }
  const std::function<Values(const Values&)> ask = [this](const Values& inputs) {
    return port.choose(inputs);
  };
  co_await simulate_cmpc(me, emulation, computation, dummies, ask);
}

}  // namespace qmpc
