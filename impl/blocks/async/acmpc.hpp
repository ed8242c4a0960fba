#pragma once

#include "impl/blocks/async/avss_reconst.hpp"
#include "impl/blocks/async/common_sharing.hpp"
#include "impl/blocks/resharing.hpp"

namespace qmpc {

// ACMPC (Section 3), perfectly secure for f < q/4. Each input has its own agreement on who is left
// out, so the adversary cannot spend all its omissions on one child quorum.
class Acmpc : public AsyncComputation {
 public:
  Acmpc(const Channel& me, AsyncBlocks& tools, AsyncTask task);
  void provide(const std::vector<Share>& mine) final;
  Task<Values> compute(const Circuit& circuit) override;

  // A member's shares of what the holders dealt, and its own shares of an input that it holds.
  struct Gathered {
    std::vector<Resharing> resharings;
    std::vector<Share> held;
  };

 protected:
  // The steps of `compute`.
  Task<Gathered> gather();
  Task<> remove_wrong_holders(Gathered& gathered);
  [[nodiscard]] std::vector<Share> input_shares(const Gathered& gathered) const;
  Task<std::vector<Share>> output_shares(const Circuit& circuit, std::vector<Share> wires);
  Task<Values> open_outputs(std::vector<Share> shares);

  [[nodiscard]] const Channel& me() const { return me_; }
  [[nodiscard]] const AsyncTask& task() const { return task_; }

 private:
  Channel me_;
  AsyncTask task_;
  std::vector<CommonSharing*> sharings_;  // By input; null for one that is held.
  Future<std::vector<Share>> held_;
  Future<std::vector<Share>>* masks_ = nullptr;  // f + 1 random sharings for each product.
  AvssReconst* syndromes_ = nullptr;
  std::vector<AvssReconst*> products_;  // By layer.
  AvssReconst* outputs_ = nullptr;
};

}  // namespace qmpc
