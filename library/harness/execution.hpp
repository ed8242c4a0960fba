#pragma once

#include "library/harness/trial.hpp"

namespace qmpc::test {

// What one run of either world came to.
struct Execution {
  Run run;
  RunReport report{};
  std::string mistake{};      // In the use of the runtime, or an exception; see Supervisor.
  std::string wrong_blame{};  // The first of an honest seat by another; or empty.
  std::size_t steps = 0;
  std::string stall{};  // Who has no output, and where it waits; or empty.
  bool cut = false;     // The network had not gone quiet.
};

// The real world.
[[nodiscard]] Execution execute(const Subject& subject, const Trial& trial,
                                const World::Probes& probes = {});
// The ideal one: the simulator plays the honest seats, and the functionality gives their outputs.
// It draws from the probes' honest tape.
[[nodiscard]] Execution simulate(const Subject& subject, const Trial& trial,
                                 const World::Probes& probes);

}  // namespace qmpc::test
