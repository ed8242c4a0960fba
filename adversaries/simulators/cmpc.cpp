#include "adversaries/simulators/cmpc.hpp"

#include "impl/blocks/sync/vss_reconst.hpp"

namespace qmpc {

Task<Values> simulate_cmpc_end(Seat& me, Emulation& emulation, const Computation& computation,
                               std::vector<Share> wires,
                               std::function<Values(const Values&)> outputs) {
  const Committee& committee = computation.committee;
  if (!committee.contains(me.id())) co_return Values();

  std::vector<Share> shares = wires;
  shares.resize(computation.circuit->input_wires());
  const Values inputs = co_await emulation.peek(me, committee, shares);
  shares = cmpc_output_shares(me.field(), *computation.circuit, std::move(wires));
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
  Blocks real(emulation.evaluator());
  std::vector<Share> wires = co_await real.cmpc_begin(me, computation, dummies);
  co_await simulate_cmpc_end(me, emulation, computation, std::move(wires), ask);
}

}  // namespace qmpc
