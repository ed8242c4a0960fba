#pragma once

#include "adversaries/simulators/async_blocks.hpp"
#include "impl/paper/async/input.hpp"
#include "impl/paper/async/output.hpp"
#include "spec/functionalities/circuit_eval.hpp"
#include "spec/functionalities/input.hpp"
#include "spec/functionalities/output.hpp"

// The paper's simulators in the asynchronous model, with the same repairs as in the synchronous
// one.
namespace qmpc {

// One input quorum by itself, which hears Done after so many hops.
struct LoneInput {
  InputStage stage;
  std::size_t hops = 0;

  // A member gets its commitment. The owner makes its offer with `offer`.
  Task<Commitment> play(Channel me, AsyncToolbox& tools,
                        std::function<void(AsyncCommitment&)> offer) const;
};

struct AsyncInputSimulator {
  Emulation& emulation;
  LoneInput input;
  Port<spec::Input> port;
  AsyncToolbox real{};
  Emulation::Pool masks{};
  Task<> play(Channel me);
};

class AsyncCircuitEvalSimulator final : private AsyncToolbox {
 public:
  AsyncCircuitEvalSimulator(Emulation& emulation, const Gadget& gadget,
                            Port<spec::CircuitEval> port);
  Task<> play(Channel me);

 private:
  Future<std::vector<Share>>& gen_rand(const Channel& me, const Committee& committee,
                                       std::size_t count) override;
  AsyncComputation& acmpc(const Channel& me, const AsyncTask& task) override;

  Gadget gadget_;
  Port<spec::CircuitEval> port_;
  SteeredAcmpc::Steering steering_;
  AsyncToolbox real_;
  spec::Shares r_u_;
  Element masked_;
};

// The output stage of a plan with one output wire, from these values, with all inputs counted.
Future<PartyOutput>& start_lone_output(AsyncParty& party, const AsyncPlan& setup, Element masked,
                                       const std::function<Share(SeatId)>& share);

struct AsyncOutputSimulator {
  Emulation& emulation;
  const AsyncPlan* setup;
  Port<spec::Output> port;
  void start(AsyncParty& party);
};

}  // namespace qmpc
