#include "properties/paper/mpc/statements.hpp"
#include "runs/trials/table.hpp"

namespace qmpc {
namespace {

class PrintedCircuitEval final : public CircuitEvalSimulator {
 public:
  using CircuitEvalSimulator::CircuitEvalSimulator;

 private:
  Task<Values> cmpc_end(Seat& me, const Computation& computation,
                        std::vector<Share> begun) override {
    return qmpc::cmpc_end(me, computation, std::move(begun));
  }
};

class PrintedOutput final : public OutputSimulator {
 public:
  using OutputSimulator::OutputSimulator;

 private:
  Task<std::vector<MaskedShare>> wires_to_open(Seat& /*me*/, Committee /*quorum*/,
                                               std::vector<MaskedShare> dummies) override {
    co_return dummies;
  }
};

}  // namespace

Worlds with_printed_circuit_eval_simulator(const Scenario& scenario) {
  return {scenario, Subject<spec::CircuitEval, GadgetTrial, PrintedCircuitEval>{"gadget"}};
}

Worlds with_printed_output_simulator(const Scenario& scenario) {
  return {scenario, Subject<spec::Output, OutputTrial, PrintedOutput>{"output"}};
}

}  // namespace qmpc
