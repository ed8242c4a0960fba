#pragma once

#include "impl/sync/mpc.hpp"

namespace qmpc {

// The public side of an MPC: what all parties work out before the first message.
class MpcSetup {
 public:
  // The flat seating takes no quorums. The circuit must outlive this.
  MpcSetup(const Circuit& circuit, std::size_t n, Seating seating, Quorums quorums,
           const Toolbox& tools, const Layout& layout = {});

  // One party's whole program, in whichever seating.
  Task<> play(Party& party, Toolbox& tools, Values input, PartyResult& result) const;
  // The same in quorums, wherever its seats are played.
  Task<> play(Venue& venue, PartyId me, Values input, PartyResult& result) const {
    return sync_mpc(venue, me, plan_.value(), schedule_.value(), std::move(input), result);
  }

  // In quorums: those before any input is needed.
  [[nodiscard]] Round offline_rounds() const {
    return schedule_.value().masks + schedule_.value().preparation;
  }
  [[nodiscard]] const Circuit& circuit() const { return *circuit_; }
  [[nodiscard]] const std::optional<Plan>& plan() const { return plan_; }  // None when flat.

 private:
  const Circuit* circuit_;
  std::size_t n_;
  std::optional<Plan> plan_;
  std::optional<Schedule> schedule_;
};

}  // namespace qmpc
