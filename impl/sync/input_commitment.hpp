#pragma once

#include "impl/common/commitment.hpp"
#include "impl/sync/toolbox.hpp"

namespace qmpc {

// Input Commitment (Protocol 1, step 2). Members get one commitment for each owner.
Task<std::vector<Commitment>> commit_inputs(Seat& me, Toolbox& tools, const InputStage& stage,
                                            const Values& input);
[[nodiscard]] Round input_rounds(const Toolbox& tools, const Committee& quorum, Domain domain);

// Its two halves: the paper's steps, for given masks, and the check that Boolean inputs are bits.
Task<std::vector<Commitment>> commit_with_masks(Seat& me, Toolbox& tools, const InputStage& stage,
                                                const Values& input, const Values& masks);
Task<> exclude_non_bits(Seat& me, Toolbox& tools, const InputStage& stage,
                        std::vector<Commitment>& commitments);

}  // namespace qmpc
