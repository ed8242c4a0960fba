#pragma once

#include "impl/hybrid/idealised.hpp"
#include "library/harness/protocol.hpp"

// The blocks as a user's protocol gets them. A call that a block is not built for throws
// InputError, where it would otherwise stall or read out of bounds.
namespace qmpc::test {

class CheckedBlocks final : public Blocks {
 public:
  explicit CheckedBlocks(Blocks& inner) : inner_(&inner) {}

  Task<std::vector<Payload>> ba(Seat& me, const Committee& committee,
                                std::vector<Payload> inputs) override;
  Task<Dealt> vss_share(Seat& me, const Sharing& sharing,
                        const std::vector<Bivariate>& mine) override;
  Task<std::vector<Share>> cmpc_begin(Seat& me, const Computation& computation,
                                      const std::vector<Share>& mine) override;
  Task<Values> cmpc_end(Seat& me, const Computation& computation,
                        std::vector<Share> begun) override {
    return inner_->cmpc_end(me, computation, std::move(begun));
  }

  [[nodiscard]] bool has_real_ba() const override { return inner_->has_real_ba(); }
  [[nodiscard]] Round ba_rounds(const Committee& committee) const override {
    return inner_->ba_rounds(committee);
  }
  [[nodiscard]] Round vss_rounds(const Committee& committee) const override {
    return inner_->vss_rounds(committee);
  }
  [[nodiscard]] Round cmpc_begin_rounds(const Computation& computation) const override {
    return inner_->cmpc_begin_rounds(computation);
  }
  [[nodiscard]] Round cmpc_end_rounds() const override { return inner_->cmpc_end_rounds(); }

 private:
  Blocks* inner_;
};

class CheckedAsyncBlocks final : public AsyncBlocks {
 public:
  CheckedAsyncBlocks(AsyncBlocks& inner, const Idealised& ideal) : inner_(&inner), ideal_(&ideal) {}

  AsyncBroadcast& broadcast(const Channel& me, const Committee& committee, SeatId sender,
                            const Topic& topic) override;
  AsyncAgreement& aba(const Channel& me, const Committee& committee) override;
  Future<bool>& coin(const Channel& me, const Committee& committee) override;
  AsyncSharing& avss(const Channel& me, const Committee& committee, const Dealer& dealer) override;
  AsyncComputation& acmpc(const Channel& me, const AsyncTask& task) override;
  Future<std::vector<Share>>& gen_rand(const Channel& me, const Committee& committee,
                                       std::size_t count) override;

 private:
  AsyncBlocks* inner_;
  const Idealised* ideal_;
};

}  // namespace qmpc::test
