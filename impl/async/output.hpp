#pragma once

#include "impl/async/setup.hpp"
#include "impl/async/toolbox.hpp"
#include "impl/common/commitment.hpp"

namespace qmpc {

// What a party's seats will come to know.
struct Expected {
  std::map<WireId, Future<MaskedShare>> wires;
  std::map<QuorumId, Future<Commitment>> inputs;
};

// Steps 4 and 5 of Protocol 1 and the count of S (Section 4.3), for one party, upon what it
// expects.
void start_async_output(AsyncParty& party, AsyncToolbox& tools, const Plan& plan,
                        const PostSeats& seats, Expected& expected, Future<PartyOutput>& output);

}  // namespace qmpc
