#pragma once

#include "impl/blocks/sync/cmpc.hpp"
#include "runs/trials/trial.hpp"
#include "spec/functionalities/cmpc.hpp"
#include "spec/functionalities/vss.hpp"

// For the ideal world, each trial also gives its functionality loaded with the same inputs, the
// public facts that its simulator may have, and the functionality's outputs in flat form.
namespace qmpc {

// P_1 deals an input wire, as a member of Q_1 if it is one and as a guest if not.
class VssShareTrial final : public SeatTrial {
 public:
  VssShareTrial(const Scenario& scenario, std::size_t copy);
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

  [[nodiscard]] spec::VssShare functionality(const spec::Coins& coins) const;
  [[nodiscard]] const Sharing& public_facts() const { return sharing_; }
  [[nodiscard]] Outputs flatten(const std::optional<spec::Rows>& rows) const;

 private:
  Task<Values> play_seat(Seat& me, Toolbox& tools) const override;
  Task<> play_async(Channel me, AsyncToolbox& tools, Values& output) const override;
  Sharing sharing_;
  Element secret_;
};

class VssReconstTrial final : public SeatTrial {
 public:
  VssReconstTrial(const Scenario& scenario, std::size_t copy);
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

  [[nodiscard]] spec::VssReconst functionality(const spec::Coins& coins) const;
  [[nodiscard]] const Committee& public_facts() const { return quorum(); }
  [[nodiscard]] Outputs flatten(Element secret) const;

 private:
  Task<Values> play_seat(Seat& me, Toolbox& tools) const override;
  Task<> play_async(Channel me, AsyncToolbox& tools, Values& output) const override;
  spec::Shares shares_;
};

// Q_1 computes the scenario's circuit. Input value 2 is shared among Q_2 and value 3 among Q_1
// itself; every other one is its owner's private input. For the subject `member-cmpc`, value 3 is
// private too, and all members but the last hold value 1 at degree f - 1. They must deal it again,
// as in the paper's gadget.
class CmpcTrial final : public SeatTrial {
 public:
  CmpcTrial(const Scenario& scenario, std::size_t copy);
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

  [[nodiscard]] spec::Cmpc functionality(const spec::Coins& coins) const;
  [[nodiscard]] const Computation& public_facts() const { return computation_; }
  [[nodiscard]] Outputs flatten(const Values& outputs) const;

 private:
  Task<Values> play_seat(Seat& me, Toolbox& tools) const override;
  Circuit circuit_;
  Computation computation_;
  std::vector<std::vector<spec::Shares>> shares_;  // By input and wire.
  std::vector<std::size_t> corrupt_wires_;
};

}  // namespace qmpc
