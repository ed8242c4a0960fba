#pragma once

#include "impl/paper/sync/toolbox.hpp"

namespace qmpc {

// The paper computes in a field. A Boolean circuit also needs each input to be a bit, or its owner
// could read other wires off the output. So the quorum opens x^2 - x, which is 0 for an honest
// owner.

// The one product in that is r^2, which needs no input. Gives the shares of all r, followed by what
// `exclude_non_bits` needs of their squares.
Task<std::vector<Share>> prepare_bit_test(Seat& me, Blocks& tools, const InputStage& stage,
                                          std::vector<Share> masks);
[[nodiscard]] Round bit_test_rounds(const Blocks& tools, const InputStage& stage);

Task<> exclude_non_bits(Seat& me, Blocks& tools, const InputStage& stage, const InputMasks& masks,
                        std::vector<Commitment>& commitments);
// Leaves out each owner that has a wire with x^2 - x other than 0.
void exclude_failed(Seat& me, const InputStage& stage, const Values& tests,
                    std::vector<Commitment>& commitments);

}  // namespace qmpc
