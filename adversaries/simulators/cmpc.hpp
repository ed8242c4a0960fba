#pragma once

#include "adversaries/simulators/emulation.hpp"
#include "adversaries/simulators/port.hpp"
#include "impl/sync/cmpc.hpp"
#include "spec/functionalities/cmpc.hpp"

namespace qmpc {

// Runs CMPC on dummy shares, reads the corrupt inputs off the honest seats' shares of them, and
// steers the last opening to what `outputs` gives for those inputs.
Task<Values> simulate_cmpc(Seat& me, Emulation& emulation, const Computation& computation,
                           const std::vector<Share>& dummies,
                           std::function<Values(const Values&)> outputs);

struct CmpcSimulator {
  Emulation& emulation;
  Computation computation;
  Port<spec::Cmpc> port;
  Task<> play(Seat& me);
};

}  // namespace qmpc
