#pragma once

#include "impl/sync/linear/segment.hpp"
#include "impl/sync/mpc.hpp"

// The lean seating with the linear CMPC. It goes beyond the paper: of Protocol 1 it keeps the
// quorums and steps 4 and 5. A quorum prepares for all its gates at once, and holds plain sharings
// of their wires. There is no gadget; a wire that another quorum reads is moved there.
namespace qmpc {

[[nodiscard]] Order order_of(const Plan& plan, QuorumId i);

[[nodiscard]] Schedule placed_schedule(const Plan& plan, const Toolbox& tools);

// From step 2 on, for one party.
Task<> placed_mpc(Venue& venue, PartyId me, const Plan& plan, const Schedule& schedule,
                  const Field& field, Values input, PartyResult& result);

// The stages up to the outputs.
constexpr bool is_placed(Stage stage) {
  return stage == Stage::preparation || stage == Stage::input || stage == Stage::gate ||
         stage == Stage::move;
}
// A seat's part in one of those. A member's numbers are the dismissed seats.
Task<Held> play_placed_role(Seat& me, Toolbox& tools, const Plan& plan, Held given);

}  // namespace qmpc
