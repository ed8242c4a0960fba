#pragma once

#include <boost/hana/tuple.hpp>

#include "adversaries/simulators/async_mpc.hpp"
#include "adversaries/simulators/circuit_eval.hpp"
#include "adversaries/simulators/cmpc.hpp"
#include "adversaries/simulators/gen_rand.hpp"
#include "adversaries/simulators/mpc.hpp"
#include "adversaries/simulators/output.hpp"
#include "adversaries/simulators/vss.hpp"
#include "runs/trials/asynchronous.hpp"
#include "runs/trials/building_blocks.hpp"

namespace qmpc {

// Ties a functionality to the trial of its protocol and to its simulator.
template <class F, class T, class S>
  requires requires(const T& trial, Emulation& emulation, Port<F> port, typename F::Result result) {
    { trial.functionality(spec::Coins()) } -> std::same_as<F>;
    { trial.flatten(result.outputs) } -> std::same_as<Outputs>;
    S(emulation, trial.public_facts(), port);
  }
struct Subject {
  using Functionality = F;
  using Protocol = T;
  using Simulator = S;
  const char* name;
};

// Table 2 and the whole MPC. BA is missing because it hides nothing, and so has no view to compare.
inline constexpr auto subject_table = boost::hana::make_tuple(
    Subject<spec::VssShare, VssShareTrial, VssShareSimulator>{"vss-share"},
    Subject<spec::VssReconst, VssReconstTrial, VssReconstSimulator>{"vss-reconst"},
    Subject<spec::Cmpc, CmpcTrial, CmpcSimulator>{"cmpc"},
    Subject<spec::GenRand, GenRandTrial, GenRandSimulator>{"gen-rand"},
    Subject<spec::Input, InputTrial, InputSimulator>{"input"},
    Subject<spec::CircuitEval, GadgetTrial, CircuitEvalSimulator>{"gadget"},
    Subject<spec::Output, OutputTrial, OutputSimulator>{"output"},
    Subject<spec::Mpc, MpcTrial, MpcSimulator>{"mpc"});

inline constexpr auto async_subject_table = boost::hana::make_tuple(
    Subject<spec::VssShare, VssShareTrial, AvssSimulator>{"vss-share"},
    Subject<spec::VssReconst, VssReconstTrial, AvssReconstSimulator>{"vss-reconst"},
    Subject<spec::Acmpc, AcmpcTrial, AcmpcSimulator>{"cmpc"},
    Subject<spec::GenRand, GenRandTrial, AsyncGenRandSimulator>{"gen-rand"},
    Subject<spec::Input, AsyncInputTrial, AsyncInputSimulator>{"input"},
    Subject<spec::CircuitEval, GadgetTrial, AsyncCircuitEvalSimulator>{"gadget"},
    Subject<spec::Output, AsyncOutputTrial, AsyncOutputSimulator>{"output"},
    Subject<spec::AsyncMpc, AsyncMpcTrial, AsyncMpcSimulator>{"mpc"});

template <class Visit>
void for_each_subject(Network network, Visit visit) {
  if (network == Network::sync) {
    boost::hana::for_each(subject_table, visit);
  } else {
    boost::hana::for_each(async_subject_table, visit);
  }
}

}  // namespace qmpc
