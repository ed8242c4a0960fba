#pragma once

#include <map>

#include "impl/net/party.hpp"
#include "impl/seating/plan.hpp"
#include "impl/sync/quorum_message.hpp"

// The tree of quorums; see Layout.
// Each function is one party's part, for all the quorums that it sits in, and starts at once.
namespace qmpc {

// One round in which the first `senders` seats of the roster, as a quorum, tell the others.
struct Link {
  InstanceId instance;
  Roster roster;
  std::size_t senders = 0;

  void tell(Party& party, SeatId seat, const Relay& relay) const;
  // `seat` counts from the first receiver. The relay is cut or padded to the shape of `blank`.
  void listen(Party& party, SeatId seat, const Relay& blank,
              std::function<void(Relay)> heard) const;
};

// Adds up one number for each of Q_1 ... Q_last. Afterwards counts[Q_1] is the total.
Task<> sum_up_tree(Party& party, const Plan& plan, std::size_t last,
                   std::map<QuorumId, std::uint32_t>& counts);

// Output Propagation (Protocol 1, step 5): from news[Q_1] to every quorum. On entry each of the
// party's quorums has an entry of the right shape.
Task<> send_down_tree(Party& party, const Plan& plan, std::map<QuorumId, Relay>& news);

}  // namespace qmpc
