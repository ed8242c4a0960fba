#include "adversaries/simulators/circuit_eval.hpp"

#include "adversaries/simulators/cmpc.hpp"
#include "adversaries/simulators/gen_rand.hpp"

namespace qmpc {

Task<Share> CircuitEvalSimulator::gen_rand(Seat& me, const Committee& quorum) {
  return simulate_gen_rand(me, *emulation_, quorum,
                           [this](const spec::Shares& shares) { masked_ = port_.choose(shares); });
}

Task<Values> CircuitEvalSimulator::cmpc(Seat& me, const Computation& computation,
                                        const std::vector<Share>& mine) {
  return simulate_cmpc(me, *emulation_, computation, mine,
                       [this](const Values&) { return Values{masked_}; });
}

Task<> CircuitEvalSimulator::play(Seat& me) {
  MaskedShare held;
  for (std::size_t k = 0; k < gadget_.children; ++k) {
    const SeatRange child = gadget_.child(k);
    if (!child.contains(me.id())) continue;
    const spec::MaskedWire& seen = port_.leak()[k];
    held = {seen.masked, dummy_share(emulation_->seats(me, child, gadget_.quorum.f), seen.mask,
                                     SeatId(me.id().value() - child.first))};
  }
  co_await evaluate(me, held);
}

}  // namespace qmpc
