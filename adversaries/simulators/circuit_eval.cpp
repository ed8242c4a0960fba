#include "adversaries/simulators/circuit_eval.hpp"

#include "adversaries/simulators/cmpc.hpp"
#include "adversaries/simulators/gen_rand.hpp"

namespace qmpc {

Task<Share> CircuitEvalSimulator::gen_rand(Seat& me, const Committee& quorum) {
  return simulate_gen_rand(me, *emulation_, quorum,
                           [this](const spec::Shares& shares) { masked_ = port_.choose(shares); });
}

Task<Values> CircuitEvalSimulator::cmpc_end(Seat& me, const Computation& computation,
                                            std::vector<Share> begun) {
  return simulate_cmpc_end(me, *emulation_, computation, std::move(begun),
                           [this](const Values&) { return Values{masked_}; });
}

Task<> CircuitEvalSimulator::play(Seat& me) {
  const MaskedShare held = dummy_child(*emulation_, me.roster(), gadget_, port_.leak(), me.id());
  co_await evaluate_gate(me, *this, gadget_, held);
}

MaskedShare dummy_child(const Emulation& emulation, const Roster& roster, const Gadget& gadget,
                        const spec::CircuitEval::Leak& leak, SeatId seat) {
  const std::size_t q = gadget.quorum.size;
  if (seat.value() < q) return {};
  const std::size_t k = seat.value() / q - 1;
  return {leak[k].masked, dummy_share(emulation.seats(roster, gadget.child(k), gadget.quorum.f),
                                      leak[k].mask, SeatId(seat.value() % q))};
}

}  // namespace qmpc
