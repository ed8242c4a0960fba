#pragma once

#include <map>

#include "impl/common/messages.hpp"
#include "impl/sync/venue.hpp"

// The tree of quorums; see Layout.
// Each function is one party's part, for all the quorums that it sits in, and starts at once.
namespace qmpc {

// Adds up one number for each of Q_1 ... Q_last. Afterwards counts[Q_1] is the total.
Task<> sum_up_tree(Venue& venue, PartyId me, const Plan& plan, std::size_t last,
                   std::map<QuorumId, std::uint32_t>& counts);

// Output Propagation (Protocol 1, step 5): from news[Q_1] to every quorum. On entry each of the
// party's quorums has an entry of the right shape.
Task<> send_down_tree(Venue& venue, PartyId me, const Plan& plan, std::map<QuorumId, Held>& news);

// The seat of a quorum's member in an instance in which another quorum tells it something.
[[nodiscard]] inline SeatId listening(const Plan& plan, SeatId member) {
  return SeatId(plan.committee().size + member.value());
}

}  // namespace qmpc
