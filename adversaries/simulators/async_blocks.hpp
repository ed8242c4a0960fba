#pragma once

#include "adversaries/simulators/emulation.hpp"
#include "adversaries/simulators/port.hpp"
#include "impl/async/acmpc.hpp"
#include "spec/functionalities/cmpc.hpp"
#include "spec/functionalities/gen_rand.hpp"
#include "spec/functionalities/vss.hpp"

// An asynchronous simulator cannot wait for every honest seat, since the adversary would see the
// delay. It reads what it needs off the first f + 1 that get there.
namespace qmpc {

class AvssSimulator {
 public:
  AvssSimulator(Emulation& emulation, Sharing sharing, Port<spec::VssShare> port)
      : emulation_(&emulation), sharing_(std::move(sharing)), port_(std::move(port)) {}
  Task<> play(Channel me);

 private:
  Emulation* emulation_;
  Sharing sharing_;
  Port<spec::VssShare> port_;
  AsyncToolbox real_;
  spec::Rows rows_;
};

class AvssReconstSimulator {
 public:
  AvssReconstSimulator(Emulation& /*emulation*/, Committee committee, Port<spec::VssReconst> port)
      : committee_(committee), port_(std::move(port)) {}
  Task<> play(Channel me);

 private:
  Committee committee_;
  Port<spec::VssReconst> port_;
};

// The honest contributions are dummies: the functionality keeps only the corrupt shares of their
// sum.
class AsyncGenRandSimulator {
 public:
  AsyncGenRandSimulator(Emulation& emulation, Committee quorum, Port<spec::GenRand> port)
      : emulation_(&emulation), quorum_(quorum), port_(std::move(port)) {}
  Task<> play(Channel me);

 private:
  Emulation* emulation_;
  Committee quorum_;
  Port<spec::GenRand> port_;
  AsyncToolbox real_;
  spec::Shares shares_;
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
