#pragma once

#include <memory>
#include <span>

#include "impl/runtime/net/envelope.hpp"
#include "impl/runtime/net/handler_table.hpp"

namespace qmpc {

class AsyncParty;

// The runtime's side of a Channel.
struct AsyncSeat {
  AsyncParty* party;
  InstanceId instance;
  std::shared_ptr<const Roster> roster;
  SeatId id;
  std::span<const PartyId> occupants = *roster;
  HandlerTable handlers{};
  std::vector<std::shared_ptr<void>> objects{};

  [[nodiscard]] PartyId occupant(SeatId seat) const {
    return seat.value() == occupants.size() ? trusted_party : occupants[seat.value()];
  }
};

}  // namespace qmpc
