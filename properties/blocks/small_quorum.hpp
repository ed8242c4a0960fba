#pragma once

#include "impl/paper/sync/toolbox.hpp"
#include "impl/runtime/net/party.hpp"
#include "properties/views/listed_tape.hpp"

// Four seats and a guest, for trying the rules of VSS one by one.
namespace qmpc::small_quorum {

inline constexpr Committee four_seats{4, 1};
inline constexpr std::size_t guest_seat = 4;

// Broadcast is ideal if scripts announce the same to all, and BA hands back its inputs.
class IdealBroadcast : public Toolbox {
 public:
  Task<std::vector<Payload>> ba(Seat& /*me*/, const Committee& /*committee*/,
                                std::vector<Payload> inputs) override {
    co_return inputs;
  }
  [[nodiscard]] Round ba_rounds(const Committee& /*committee*/) const override { return 0; }
  [[nodiscard]] bool has_real_ba() const override { return false; }
};

// A seat outside any run, on which to call the shipped functions.
struct IdleSeat {
  IdleSeat(const Field& field, std::size_t id)
      : party(PartyId(id + 1), field, tape, [](Party& /*party*/) { return Task<>(); }),
        seat(party, {}, everybody(5), SeatId(id)) {}

  Values listed;
  ListedTape tape{listed};
  Party party;
  Seat seat;
};

}  // namespace qmpc::small_quorum
