#pragma once

#include "adversaries/simulators/emulation.hpp"
#include "adversaries/simulators/port.hpp"
#include "impl/paper/sync/circuit_eval.hpp"
#include "spec/functionalities/circuit_eval.hpp"

namespace qmpc {

// S_Circuit-Eval (Protocol 10), repaired: S_Gen-Rand, then the CMPC simulator, which steers the
// opening to the masked value that F_Circuit-Eval gives. The paper opens what the dummies compute.
class CircuitEvalSimulator : private Toolbox {
 public:
  CircuitEvalSimulator(Emulation& emulation, const Gadget& gadget, Port<spec::CircuitEval> port)
      : Toolbox(emulation.evaluator()),
        emulation_(&emulation),
        gadget_(gadget),
        port_(std::move(port)) {}

  Task<> play(Seat& me);

 private:
  Task<Share> gen_rand(Seat& me, const Committee& quorum) override;
  Task<Values> cmpc_end(Seat& me, const Computation& computation,
                        std::vector<Share> begun) override;

  Emulation* emulation_;
  Gadget gadget_;
  Port<spec::CircuitEval> port_;
  Element masked_;
};

// What an honest seat of a child's quorum could hold, given what the corrupt ones do.
[[nodiscard]] MaskedShare dummy_child(const Emulation& emulation, const Roster& roster,
                                      const Gadget& gadget, const spec::CircuitEval::Leak& leak,
                                      SeatId seat);

}  // namespace qmpc
