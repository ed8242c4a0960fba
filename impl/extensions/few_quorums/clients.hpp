#pragma once

#include "impl/paper/plan.hpp"

namespace qmpc {

// Each quorum takes the inputs of a run of consecutive parties, its clients, and tells them the
// output. With n quorums, Q_i has just P_i.
struct Clients {
  std::size_t parties = 0;
  std::size_t quorums = 0;

  [[nodiscard]] QuorumId quorum_of(PartyId party) const {
    return QuorumId((party.value() - 1) * quorums / parties + 1);
  }
  // Those of Q_i up to P_last, numbered from 0.
  [[nodiscard]] SeatRange of(QuorumId i, std::size_t last) const {
    const std::size_t first = before(i.value() - 1);
    return {first, std::clamp(last, first, before(i.value())) - first};
  }

  // The seats of Q_i, and then those clients.
  [[nodiscard]] Roster roster(const Plan& plan, QuorumId i, std::size_t last) const {
    Roster seats = plan.members(i);
    for (const SeatId client : of(i, last)) seats.emplace_back(client.value() + 1);
    return seats;
  }
  [[nodiscard]] SeatId seat(const Plan& plan, PartyId client) const {
    return plan.guest_seat(SeatId(client.value() - 1 - before(quorum_of(client).value() - 1)));
  }

 private:
  [[nodiscard]] std::size_t before(std::size_t k) const {
    return (k * parties + quorums - 1) / quorums;
  }
};

}  // namespace qmpc
