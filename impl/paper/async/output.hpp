#pragma once

#include "impl/paper/async/async_plan.hpp"
#include "impl/paper/async/toolbox.hpp"
#include "impl/paper/commitment.hpp"

namespace qmpc {

// What one party's seats will come to hold.
struct AsyncHoldings {
  std::map<WireId, Future<MaskedShare>> wires;
  std::map<QuorumId, Future<Commitment>> inputs;
  std::map<QuorumId, Occurrence>
      settled;  // An output quorum hears that each input is fixed or left out.
  Future<PartyOutput> output;
};

// Steps 4 and 5 of Protocol 1 and the count of S (Section 4.3), for one party, each as soon as it
// holds what that needs.
void start_async_output(AsyncParty& party, AsyncToolbox& tools, const Plan& plan,
                        const PostSeats& seats, AsyncHoldings& held);

}  // namespace qmpc
