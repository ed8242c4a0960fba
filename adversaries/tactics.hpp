#pragma once

#include "adversaries/attack.hpp"
#include "adversaries/intercepts.hpp"
#include "impl/blocks/messages.hpp"
#include "impl/runtime/algebra/polynomial.hpp"

namespace qmpc {

// One tactic about to be played on one message that a corrupt party's honest code wants to send.
struct Strike {
  const Field& field;
  const PartySet& corrupt;
  const Origin& origin;
  Intercepts& intercepts;
  Dice shared;  // The same for all corrupt seats at this step of this instance.
  Dice own;     // The same for all receivers of this seat.
  Dice each;    // Different for each receiver.

  [[nodiscard]] PartyId first_honest() const {
    PartyId party(1);
    while (corrupt.contains(party)) party = PartyId(party.value() + 1);
    return party;
  }
  [[nodiscard]] bool is_corrupt(SeatId seat) const {
    return seat.value() < origin.roster.size() && corrupt.contains(origin.roster[seat.value()]);
  }
};

// They change the message in place, drop it by emptying its payload, or add to `extra`.
void play_generic(Tactic tactic, Strike& strike, Envelope& message, std::vector<Envelope>& extra);
void play_targeted(Tactic tactic, Strike& strike, Envelope& message);
void play_on_linear(Tactic tactic, Strike& strike, Envelope& message);

void play_async(Tactic tactic, Strike& strike, Envelope& message, std::vector<Envelope>& extra);
void play_on_quorums(Tactic tactic, Strike& strike, Envelope& message,
                     std::vector<Envelope>& extra);
void split_async_votes(Strike& strike, bool side, Envelope& message);

// Changes the payload if it is a T.
template <Message T, class Change>
void edit(const Field& field, Payload& payload, Change change) {
  if (payload.tag() != tag_of<T>) return;
  if (auto message = decode<T>(field, payload)) {
    change(*message);
    payload = encode(*message);
  }
}

// The same for the value of a broadcast about T, which may be empty so far.
template <Message T, class Change>
void edit_broadcast(const Strike& strike, Payload& payload, Change change) {
  if (strike.origin.topic != tag_of<T>) return;
  edit<Announcement>(strike.field, payload, [&](Announcement& announcement) {
    if (announcement.value.empty()) announcement.value = encode(T{});
    edit<T>(strike.field, announcement.value, change);
  });
}

// The honest members, starting from one that all corrupt seats pick alike.
[[nodiscard]] std::vector<SeatId> honest_members(const Strike& strike);
// An error of this degree that is not 0 at 0, and that as many honest seats as possible cannot see.
[[nodiscard]] Polynomial hidden_error(const Strike& strike, std::size_t degree);

// Adds g(x) + g(y) - g(0) to the dealer's polynomial k, which keeps the sharing consistent.
void shift_sharing(const Field& field, std::size_t f, Envelope& message, std::size_t k,
                   const Polynomial& g);

}  // namespace qmpc
