#pragma once

#include "adversaries/simulators/emulation.hpp"
#include "adversaries/simulators/port.hpp"
#include "impl/blocks/async/acmpc.hpp"
#include "impl/paper/async/toolbox.hpp"
#include "spec/functionalities/cmpc.hpp"
#include "spec/functionalities/gen_rand.hpp"
#include "spec/functionalities/vss.hpp"

// An asynchronous simulator cannot wait for every honest seat, since the adversary would see the
// delay. It reads what it needs off the first f + 1 that get there.
namespace qmpc {

struct AvssSimulator {
  Emulation& emulation;
  Sharing sharing;
  Port<spec::VssShare> port;
  AsyncToolbox real{};
  spec::Rows rows{};
  Task<> play(Channel me);
};

struct AvssReconstSimulator {
  Emulation& emulation;
  Committee committee;
  Port<spec::VssReconst> port;
  Task<> play(Channel me);
};

// The honest contributions are dummies: the functionality keeps only the corrupt shares of their
// sum.
struct AsyncGenRandSimulator {
  Emulation& emulation;
  Committee quorum;
  Port<spec::GenRand> port;
  AsyncToolbox real{};
  spec::Shares shares{};
  Task<> play(Channel me);
};

// ACMPC on dummies, with the last opening steered to what `outputs` gives.
class SteeredAcmpc final : public Acmpc {
 public:
  // One for all the seats of an instance.
  struct Steering {
    Emulation* emulation;
    std::function<Values(const spec::Acmpc::Choice&)> outputs;
    std::map<SeatId, Gathered> gathered{};
  };
  SteeredAcmpc(const Channel& me, AsyncToolbox& real, const AsyncTask& task, Steering& steering)
      : Acmpc(me, real, task), steering_(&steering) {}
  Task<Values> compute(const Circuit& circuit) override;

 private:
  [[nodiscard]] spec::Acmpc::Choice extract(const Gathered& corrected) const;
  Steering* steering_;
};

class AcmpcSimulator {
 public:
  AcmpcSimulator(Emulation& emulation, AsyncTask task, Port<spec::Acmpc> port)
      : task_(std::move(task)),
        port_(std::move(port)),
        steering_{&emulation,
                  [this](const spec::Acmpc::Choice& choice) { return port_.choose(choice); }} {}
  Task<> play(Channel me);

 private:
  AsyncTask task_;
  Port<spec::Acmpc> port_;
  SteeredAcmpc::Steering steering_;
  AsyncToolbox real_;
};

}  // namespace qmpc
