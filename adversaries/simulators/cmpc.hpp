#pragma once

#include "adversaries/simulators/emulation.hpp"
#include "adversaries/simulators/port.hpp"
#include "impl/blocks/sync/cmpc.hpp"
#include "spec/functionalities/cmpc.hpp"

namespace qmpc {

// Ends a CMPC that has begun on dummy shares. It reads the corrupt inputs off the honest seats'
// shares of them, and steers the opening to what `outputs` gives for those inputs.
Task<Values> simulate_cmpc_end(Seat& me, Emulation& emulation, const Computation& computation,
                               std::vector<Share> wires,
                               std::function<Values(const Values&)> outputs);

struct CmpcSimulator {
  Emulation& emulation;
  Computation computation;
  Port<spec::Cmpc> port;
  Task<> play(Seat& me);
};

}  // namespace qmpc
