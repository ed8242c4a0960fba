#pragma once

#include "adversaries/simulators/async_blocks.hpp"
#include "adversaries/simulators/mpc.hpp"
#include "impl/extensions/setup.hpp"
#include "spec/functionalities/mpc.hpp"

namespace qmpc {

// The simulator of Theorem 2. The honest parties run the real protocol on inputs of 0, since all
// that is opened before the outputs is uniform whatever they are. Once the inputs are settled it
// turns to the functionality, and steers the last openings to its outputs.
class AsyncMpcSimulator final : private AsyncToolbox {
 public:
  AsyncMpcSimulator(Emulation& emulation, const MpcSetup* setup, Port<spec::AsyncMpc> port);
  void start(AsyncParty& party);

 private:
  AsyncComputation& acmpc(const Channel& me, const AsyncTask& task) override;
  Task<std::vector<Share>> shares_to_open(Channel me, Committee quorum, Occurrence& settled,
                                          std::vector<Share> shares) override;
  [[nodiscard]] spec::AsyncMpc::Choice choice() const;

  Emulation* emulation_;
  const MpcSetup* setup_;
  Port<spec::AsyncMpc> port_;
  SteeredAcmpc::Steering steering_;
  AsyncToolbox real_;
  std::vector<PartyResult> results_;
};

}  // namespace qmpc
