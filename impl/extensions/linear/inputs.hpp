#pragma once

#include "impl/extensions/linear/online.hpp"
#include "impl/paper/commitment.hpp"

namespace qmpc {

// Input Commitment with masks from the stock, on what Stock::to_commit gives: the crew tells each
// owner its r, and the owner broadcasts x + r. Members get one commitment for each owner, though a
// dismissed one has no wires in it. A guest has no crew to give, and ends early.
Task<std::vector<Commitment>> commit_prepared(Seat& me, Blocks& tools, const InputStage& stage,
                                              const Crew& crew, std::vector<Share> prepared,
                                              Values input);

[[nodiscard]] Round commit_prepared_rounds(const Blocks& tools, const Committee& committee,
                                           std::size_t owners, Domain domain);

}  // namespace qmpc
