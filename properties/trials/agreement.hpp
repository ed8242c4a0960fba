#pragma once

#include "properties/trials/trial.hpp"

namespace qmpc {

// A batch of agreements, some unanimous and some split among two values and none.
class BaTrial final : public SeatTrial {
 public:
  BaTrial(const Scenario& scenario, std::size_t copy);
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

 private:
  Task<Values> play_seat(Seat& me, Toolbox& tools) const override;
  std::vector<Values> inputs_;  // By seat.
};

// Every member and the guest P_1 each broadcast a value.
class BroadcastTrial final : public SeatTrial {
 public:
  BroadcastTrial(const Scenario& scenario, std::size_t copy);
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

 private:
  Task<Values> play_seat(Seat& me, Toolbox& tools) const override;
  std::vector<SeatId> senders_;
};

}  // namespace qmpc
