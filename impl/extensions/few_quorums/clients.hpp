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
  // Those of Q_i, up to P_last.
  [[nodiscard]] Roster of(QuorumId i, std::size_t last) const {
    Roster clients;
    for (std::size_t id = before(i.value() - 1) + 1; id <= std::min(last, before(i.value())); ++id)
      clients.emplace_back(id);
    return clients;
  }

  // The seats of Q_i, and then those clients.
  [[nodiscard]] Roster roster(const Plan& plan, QuorumId i, std::size_t last) const {
    Roster seats = plan.members(i);
    std::ranges::copy(of(i, last), std::back_inserter(seats));
    return seats;
  }
  [[nodiscard]] SeatId seat(const Plan& plan, PartyId client) const {
    return plan.guest_seat(SeatId(client.value() - 1 - before(quorum_of(client).value() - 1)));
  }

 private:
  // The clients of the first k quorums.
  [[nodiscard]] std::size_t before(std::size_t k) const {
    return (k * parties + quorums - 1) / quorums;
  }
};

}  // namespace qmpc
