#pragma once

#include "runs/trials/trial.hpp"

namespace qmpc {

// Feldman and Micali's graded protocols. Their properties leave the adversary so much choice that
// `allowed` gives the real outputs if those have the properties, and else none.

// Every member gradecasts a value.
class GradecastTrial final : public SeatTrial {
 public:
  using SeatTrial::SeatTrial;
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

 private:
  Task<Values> play_seat(Seat& me, Toolbox& tools) const override;
};

// Every member shares two secrets.
class GradedVssTrial final : public SeatTrial {
 public:
  using SeatTrial::SeatTrial;
  [[nodiscard]] Outputs allowed(const Outputs& real) const override;

 private:
  Task<Values> play_seat(Seat& me, Toolbox& tools) const override;
  [[nodiscard]] Element secret_of(SeatId dealer, std::size_t k) const;
};

}  // namespace qmpc
