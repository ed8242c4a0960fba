#pragma once

#include "impl/blocks/async/blocks.hpp"
#include "impl/runtime/net/async_party.hpp"

namespace qmpc {

// One member's part in Thresh-Count among quorums.
class AsyncCounter {
 public:
  virtual ~AsyncCounter() = default;
  virtual void raise() = 0;
  Occurrence done;
};

struct CountingSeat;

// As Toolbox, for the asynchronous model: the blocks, and the paper's own subprotocols.
class AsyncToolbox : public AsyncBlocks {
 public:
  Future<std::vector<Share>>& gen_rand(const Channel& me, const Committee& quorum,
                                       std::size_t count) override;
  virtual AsyncCounter& counter(const CountingSeat& seat);
  // What a member opens of output wires or their masks: its shares, once the inputs are settled.
  virtual Task<std::vector<Share>> shares_to_open(Channel /*me*/, Committee /*quorum*/,
                                                  Occurrence& settled, std::vector<Share> shares) {
    co_await settled.wait();
    co_return shares;
  }
};

}  // namespace qmpc
