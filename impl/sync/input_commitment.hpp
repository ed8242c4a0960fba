#pragma once

#include "impl/common/commitment.hpp"
#include "impl/common/messages.hpp"
#include "impl/sync/toolbox.hpp"

// Input Commitment (Protocol 1, step 2). Its part (b) needs no input, and so comes first.
namespace qmpc {

struct InputMasks {
  Values own;                        // An owner's r.
  std::vector<Share> shares;         // A member's, of all owners' r; then what the bit test needs.
  std::vector<std::uint32_t> dealt;  // By owner: 1 unless it was disqualified.
};

// (b) Each owner VSS-shares its r.
Task<InputMasks> share_masks(Seat& me, Toolbox& tools, const InputStage& stage);
// (a) It broadcasts x + r. Members get one commitment for each owner.
Task<std::vector<Commitment>> commit_inputs(Seat& me, Toolbox& tools, const InputStage& stage,
                                            const InputMasks& masks, const Values& input);
// One after the other.
Task<std::vector<Commitment>> commit_at_once(Seat& me, Toolbox& tools, const InputStage& stage,
                                             const Values& input);

[[nodiscard]] Round input_mask_rounds(const Toolbox& tools, const InputStage& stage);
[[nodiscard]] Round input_rounds(const Toolbox& tools, const Committee& quorum, Domain domain);

// For a simulator: (b) with given masks, and (a) apart from the check that Boolean inputs are bits.
Task<InputMasks> share_given_masks(Seat& me, Toolbox& tools, const InputStage& stage, Values own);
Task<std::vector<Commitment>> announce_inputs(Seat& me, Toolbox& tools, const InputStage& stage,
                                              const InputMasks& masks, const Values& input);
Task<> exclude_non_bits(Seat& me, Toolbox& tools, const InputStage& stage, const InputMasks& masks,
                        std::vector<Commitment>& commitments);

// What the linear CMPC's way to commit has in common with this one.
struct MaskedBroadcast {
  explicit MaskedBroadcast(const InputStage& stage);
  std::vector<SeatId> senders;
  Topic topic{tag_of<MaskedInput>, 0, 1};
};
// From each owner's x + r, and a member's shares of all their r.
[[nodiscard]] std::vector<Commitment> read_commitments(Seat& me, const InputStage& stage,
                                                       const std::vector<Payload>& announced,
                                                       std::span<const Share> masks);
// Given x^2 - x for each wire.
void exclude_failed(Seat& me, const InputStage& stage, const Values& tests,
                    std::vector<Commitment>& commitments);

}  // namespace qmpc
