#pragma once

#include "impl/paper/async/toolbox.hpp"
#include "impl/paper/commitment.hpp"

namespace qmpc {

// Input Commitment (Protocol 1, step 2) for one owner, on reliable broadcast and AVSS.
class AsyncCommitment {
 public:
  AsyncCommitment(const Channel& me, AsyncToolbox& tools, const Committee& quorum,
                  const Dealer& owner, Domain domain, std::vector<bool> untested = {});

  // At the owner.
  void offer(const Values& input);
  void offer(const Values& input, const Values& masks);

  // The commitment arrives at every honest member or at none. A non-bit is refused here, before it
  // can be counted.
  Future<Commitment> valid;

 private:
  Task<> receive(Domain domain, std::vector<bool> untested);

  Channel me_;
  Committee quorum_;
  Dealer owner_;
  AsyncBroadcast* masked_;
  AsyncSharing* masks_;
  Circuit bit_test_;
  AsyncComputation* tests_ = nullptr;
};

// Step 3 of Wait-For-Inputs: whether 5/8 of the quorum have their bits set. The paper's ACMPC may
// leave out a quarter of the votes, which can discard a counted input; the repair allows f.
class InputVote {
 public:
  InputVote(const Channel& me, AsyncToolbox& tools, const Committee& quorum, std::size_t may_omit);
  Task<bool> cast(bool bit);

 private:
  Circuit all_bits_;
  AsyncComputation* votes_;
};

// Wait-For-Inputs (Protocol 4) at a member of the input quorum. The vote never waits for the owner.
void wait_for_input(const Channel& me, AsyncToolbox& tools, const Committee& quorum,
                    AsyncCommitment& commitment, std::size_t wires, AsyncCounter& counter,
                    Future<Commitment>& result);

}  // namespace qmpc
