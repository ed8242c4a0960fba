#pragma once

#include "impl/blocks/async/aba.hpp"

namespace qmpc {

struct Proposal {
  static constexpr const char* name = "aba.proposal";
  BOOST_HANA_DEFINE_STRUCT(Proposal, (bool, bit));
};

// Song and van Renesse's one step before the full ABA. Quorums have f < q/8, which is enough for
// every member to be sure of a unanimous input after one exchange. The full ABA is made only if
// some member asks for it.
class OneStepAba final : public DeclaredAgreement {
 public:
  OneStepAba(const Channel& me, AsyncBlocks& tools, const Committee& committee);
  void propose(bool bit) override;

  // It is right for f < q/4, but saves messages only if f wrong proposals cannot hold it up.
  [[nodiscard]] static bool suits(const Committee& committee) {
    return committee.overwhelming() >=
           threshold::one_step(committee.size, committee.f) + committee.f;
  }

 private:
  void handle(SeatId from, const Payload& payload) override;
  void take_proposal(SeatId from, bool bit);
  void fall_back();

  AsyncBlocks* tools_;
  Voters proposers_;
  std::size_t ones_ = 0;
  std::optional<bool> estimate_;
  Voters entered_;
  Hold* hold_ = nullptr;  // Delays the full ABA's messages; null before it starts.
  bool proposed_ = false;
};

}  // namespace qmpc
