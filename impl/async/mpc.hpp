#pragma once

#include "impl/async/output.hpp"
#include "impl/async/toolbox.hpp"

// Asynchronous MPC (Section 4.2) for one party. A party that owns no input of the circuit commits
// to a dummy one, so that "n - t inputs" means the same for every circuit.
namespace qmpc {

// It occurs once the result has the output.
Occurrence& start_async_mpc(AsyncParty& party, AsyncToolbox& tools, const AsyncPlan& setup,
                            const Values& input, PartyResult& result);

// All that is public, in any seating. The flat one is the baseline without quorums: one committee
// of all n agrees on n - t inputs and runs ACMPC.
struct AsyncMpcSetup {
  const Circuit* circuit;
  std::size_t n;
  std::size_t t;
  std::optional<AsyncPlan> quorums;

  [[nodiscard]] Committee committee() const {
    return quorums ? quorums->plan.committee() : Committee{n, threshold::async_block_tolerated(n)};
  }
  Occurrence& start(AsyncParty& party, AsyncToolbox& tools, const Values& input,
                    PartyResult& result) const;
};

}  // namespace qmpc
