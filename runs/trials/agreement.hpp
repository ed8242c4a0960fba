#pragma once

#include "runs/trials/trial.hpp"

namespace qmpc {

// A batch of agreements, some unanimous and some split. The phase king gets two values and none;
// ABA and Feldman-Micali get bits.
class BaTrial final : public SeatTrial {
 public:
  BaTrial(const Scenario& scenario, std::size_t copy);
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

 private:
  Task<Values> play_seat(Seat& me, Toolbox& tools) const override;
  Task<> play_async(Channel me, AsyncToolbox& tools, Values& output) const override;
  std::size_t batch_;
  std::vector<Values> inputs_;  // By seat.
};

// Every member and the guest P_1 each broadcast a value.
class BroadcastTrial final : public SeatTrial {
 public:
  BroadcastTrial(const Scenario& scenario, std::size_t copy);
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

 private:
  Task<Values> play_seat(Seat& me, Toolbox& tools) const override;
  Task<> play_async(Channel me, AsyncToolbox& tools, Values& output) const override;
  [[nodiscard]] Element value_of(SeatId sender) const;

  std::vector<SeatId> senders_;
};

// One toss of the oblivious coin, or of the asynchronous one. Any bits are allowed in one run.
class CoinTrial final : public SeatTrial {
 public:
  using SeatTrial::SeatTrial;
  [[nodiscard]] Outputs allowed(const Outputs& real) const override { return real; }

 private:
  Task<Values> play_seat(Seat& me, Toolbox& tools) const override;
  Task<> play_async(Channel me, AsyncToolbox& tools, Values& output) const override;
};

}  // namespace qmpc
