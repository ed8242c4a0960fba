#pragma once

#include "adversaries/simulators/emulation.hpp"
#include "adversaries/simulators/port.hpp"
#include "spec/functionalities/gen_rand.hpp"

namespace qmpc {

// S_Gen-Rand (Protocol 8). The honest seats deal the dummy value 0, and `corrupt_shares` is told
// what the corrupt seats end up with.
Task<Share> simulate_gen_rand(Seat& me, Emulation& emulation, const Committee& quorum,
                              std::function<void(const spec::Shares&)> corrupt_shares);

struct GenRandSimulator {
  Emulation& emulation;
  Committee quorum;
  Port<spec::GenRand> port;
  Task<> play(Seat& me);
};

}  // namespace qmpc
