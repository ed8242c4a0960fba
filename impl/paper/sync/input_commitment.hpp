#pragma once

#include "impl/blocks/sync/broadcast.hpp"
#include "impl/paper/sync/holdings.hpp"
#include "impl/paper/sync/non_bits.hpp"
#include "impl/paper/sync/participant.hpp"

namespace qmpc {

// Input Commitment for one party: as the owner P_i, and as a member of each input quorum.
Task<Holdings> input_commitment(Participant& party, const Plan& plan, const Timetable& rounds,
                                Values input, PartyResult& result);

// The same for one seat. An owner passes its input.
struct CommittedInputs {
  InputMasks masks;
  std::vector<Commitment> commitments;  // At a member, one for each owner.
  void serialize(auto& archive) { archive(masks, commitments); }
};
Task<CommittedInputs> commit(Seat& me, Toolbox& tools, InputStage stage, Values input);

// The rounds of Toolbox::share_masks, and of Toolbox::commit_inputs.
[[nodiscard]] inline Round input_mask_rounds(const Blocks& tools, const InputStage& stage) {
  return tools.vss_rounds(stage.quorum) + bit_test_rounds(tools, stage);
}
[[nodiscard]] inline Round input_rounds(const Blocks& tools, const InputStage& stage) {
  return broadcast_rounds(tools, stage.quorum) +
         (stage.domain == Domain::bits ? tools.cmpc_end_rounds() : 0);
}

// The parts of those two calls, which a simulator runs on masks of its own choice.
Task<InputMasks> share_given_masks(Seat& me, Blocks& tools, const InputStage& stage, Values own);
Task<std::vector<Commitment>> announce_inputs(Seat& me, Blocks& tools, const InputStage& stage,
                                              const InputMasks& masks, const Values& input);

// Who broadcasts a masked input, and how long one can be.
struct MaskedBroadcast {
  explicit MaskedBroadcast(const InputStage& stage) {
    for (const Dealer& owner : stage.owners) {
      senders.push_back(owner.seat);
      topic.elements = std::max(topic.elements, owner.secrets);
    }
  }
  std::vector<SeatId> senders;
  Topic topic{tag_of<MaskedInput>, 0, 1};
};
// Pairs each owner's x + r with this member's shares of r. A malformed one is left out.
[[nodiscard]] std::vector<Commitment> read_commitments(Seat& me, const InputStage& stage,
                                                       const std::vector<Payload>& announced,
                                                       std::span<const Share> masks);

}  // namespace qmpc
