#pragma once

#include "impl/blocks/sync/blocks.hpp"
#include "impl/paper/commitment.hpp"

namespace qmpc {

struct InputMasks {
  Values own;                        // An owner's r.
  std::vector<Share> shares;         // A member's shares of every r; then those for the bit test.
  std::vector<std::uint32_t> dealt;  // By owner: 1 unless it was disqualified.
  void serialize(auto& archive) { archive(own, shares, dealt); }
};

// The blocks, and those of the paper's own steps that a simulator of Section 5 replaces.
class Toolbox : public Blocks {
 public:
  using Blocks::Blocks;

  // Gen-Rand (Protocol 3): the quorum ends up sharing a uniform value that no member knows.
  virtual Task<Share> gen_rand(Seat& me, const Committee& quorum);
  // The two halves of Input Commitment. Members get one commitment for each owner.
  virtual Task<InputMasks> share_masks(Seat& me, const InputStage& stage);
  virtual Task<std::vector<Commitment>> commit_inputs(Seat& me, const InputStage& stage,
                                                      const InputMasks& masks, const Values& input);
  // What a member is about to open of some output wires. A real party opens what it holds; a
  // simulator overrides this to steer the output.
  virtual Task<std::vector<MaskedShare>> wires_to_open(Seat& /*me*/, Committee /*quorum*/,
                                                       std::vector<MaskedShare> wires) {
    co_return wires;
  }
};

}  // namespace qmpc
