#pragma once

#include "adversaries/simulators/async_stages.hpp"
#include "runs/trials/network_wide.hpp"
#include "runs/trials/stages.hpp"

// The trials that only an asynchronous network has, or that differ there.
namespace qmpc {

// Each member finds the sharings of some dealers finished, at times that the scheduler picks.
class SubsetTrial final : public SeatTrial {
 public:
  SubsetTrial(const Scenario& scenario, std::size_t copy);
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

 private:
  Task<> play_async(Channel me, AsyncToolbox& tools, Values& output) const override;
  std::vector<bool> ever_ready_;
};

// Q_1 computes the circuit on two values that Q_2 shares and on its own seats' private inputs.
// Those are output too, to show who was left out.
class AcmpcTrial final : public SeatTrial {
 public:
  AcmpcTrial(const Scenario& scenario, std::size_t copy);
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

  [[nodiscard]] spec::Acmpc functionality(const spec::Coins& coins) const;
  [[nodiscard]] const AsyncTask& public_facts() const { return task_; }
  [[nodiscard]] Outputs flatten(const Values& outputs) const;

 private:
  Task<> play_async(Channel me, AsyncToolbox& tools, Values& output) const override;
  AsyncTask task_;
  std::array<spec::Shares, 2> shared_;
  Values private_;
};

class AsyncInputTrial final : public InputTrial {
 public:
  AsyncInputTrial(const Scenario& scenario, std::size_t copy);
  [[nodiscard]] const LoneInput& public_facts() const { return lone_; }

 private:
  Task<> play_async(Channel me, AsyncToolbox& tools, Values& output) const override;
  LoneInput lone_;
};

class AsyncOutputTrial final : public OutputTrial {
 public:
  AsyncOutputTrial(const Scenario& scenario, std::size_t copy);
  void start(AsyncParty& party, AsyncToolbox& tools, Outputs& outputs) const override;
  [[nodiscard]] const AsyncPlan* public_facts() const { return &setup_; }

 private:
  AsyncPlan setup_;
};

// Thresh-Count with the quorums as its nodes (Section 6.5). Either tau quorums raise their flags or
// one fewer; the corrupt members of all the others raise theirs too.
class CountTrial final : public Trial {
 public:
  CountTrial(const Scenario& scenario, std::size_t copy);
  Task<> play(Party& party, Toolbox& tools, Outputs& outputs) const override;
  void start(AsyncParty& party, AsyncToolbox& tools, Outputs& outputs) const override;
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

 private:
  const Conditions* conditions_;
  AsyncPlan setup_;
  PartySet raised_;  // By the number of the quorum.
};

// One crusader agreement on two of its three values. Any sets are allowed that meet, and that hold
// only honest inputs.
class CrusaderTrial final : public SeatTrial {
 public:
  CrusaderTrial(const Scenario& scenario, std::size_t copy);
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

 private:
  Task<> play_async(Channel me, AsyncToolbox& tools, Values& output) const override;
  std::vector<std::uint32_t> inputs_;
};

}  // namespace qmpc
