#pragma once

#include <deque>

#include "runs/world.hpp"

namespace qmpc {

// One instance in which party i has seat i - 1, and the corrupt seats say just what a script says.
// They are heard even after they have been blamed, which leaves silence among their choices.
class ScriptedRun final : private Adversary {
 public:
  using Script =
      std::function<void(Round, std::span<const Envelope> seen, std::vector<Envelope>& out)>;

  ScriptedRun(const Field& field, std::size_t seats, PartySet corrupt, Script script)
      : field_(&field),
        corrupt_(std::move(corrupt)),
        script_(std::move(script)),
        roster_(everybody(seats)) {}

  static Envelope message(std::size_t from_seat, std::size_t to_seat, Payload payload) {
    return {PartyId(from_seat + 1), PartyId(to_seat + 1), {},
            SeatId(from_seat),      SeatId(to_seat),      std::move(payload)};
  }

  // The corrupt set with which a script surrounds one honest seat.
  static PartySet all_but_the_first(std::size_t seats) {
    const Roster all = everybody(seats);
    return {all.begin() + 1, all.end()};
  }

  // Each honest seat plays the role. Gives what they held against whom.
  BlameLog run(const Party::Role& role) {
    SeededTape tape(*field_, Stream(1, "scripted"));
    SyncNetwork network(roster_.size(), corrupt_, *this);
    std::deque<Party> parties;
    for (const PartyId id : roster_) {
      if (corrupt_.contains(id)) continue;
      network.attach(id, parties.emplace_back(id, *field_, tape,
                                              [&](Party& party) { return sit(party, role); }));
      parties.back().hear_the_blamed();
    }
    network.run();
    BlameLog blames;
    for (const Party& party : parties) blames.insert(party.blames().begin(), party.blames().end());
    return blames;
  }

 private:
  Task<> sit(Party& party, const Party::Role& role) const {
    party.join({}, roster_, SeatId(party.id().value() - 1), role);
    co_return;
  }
  void act(Round now, std::span<const Envelope> seen, std::vector<Envelope>& out) override {
    script_(now, seen, out);
  }

  const Field* field_;
  PartySet corrupt_;
  Script script_;
  Roster roster_;
};

// The asynchronous counterpart: every party, corrupt ones too, starts its seat with `start`.
inline RunReport run_seats(const Conditions& conditions,
                           const std::function<void(const Channel&, AsyncToolbox&)>& start,
                           Tap tap = {}) {
  World world(conditions, {.tap = std::move(tap)});
  const auto roster = std::make_shared<const Roster>(everybody(conditions.n));
  return world.run_async(
      [&](AsyncParty& party) {
        start(party.settle({}, roster, SeatId(party.id().value() - 1)), world.async_tools());
      },
      conditions.n);
}

// The same in a synchronous network, with a role for each seat.
inline RunReport run_in_rounds(const Conditions& conditions,
                               const std::function<Task<>(Seat&, Toolbox&)>& role,
                               CustomAdversary* custom = nullptr) {
  World world(conditions, {.custom = custom});
  return world.run([&](Party& party) -> Task<> {
    party.join({}, everybody(conditions.n), SeatId(party.id().value() - 1),
               [&](Seat& me) { return role(me, world.tools()); });
    co_await party.until_idle();
  });
}

// For a party that is stepped by hand.
struct Discard final : Outbox {
  void post(Envelope&& /*envelope*/, const Origin& /*origin*/) override {}
};

}  // namespace qmpc
