#include "runs/trials/trial.hpp"

#include "impl/hybrid/trusted_party.hpp"

namespace qmpc {

SeatTrial::SeatTrial(const Scenario& scenario, std::size_t copy)
    : scenario_(&scenario),
      copy_(copy),
      field_(scenario.conditions.prime),
      stream_(scenario.conditions.seed, "trial", copy),
      quorums_(scenario.quorums()),
      quorum_(scenario.committee()),
      roster_(quorums_.front()),
      inputs_used_(copy) {}

Task<> SeatTrial::take_seats(Party& party, Party::Role role) const {
  // Copies start in pairs: two in step with each other, and the next two a round behind.
  co_await party.until(copy_ / 2);
  for (std::size_t s = 0; s < roster_.size(); ++s) {
    if (roster_[s] == party.id()) party.join({Stage::standalone, copy_}, roster_, SeatId(s), role);
  }
}

Task<> SeatTrial::record(Seat& me, Toolbox& tools, Outputs& outputs) const {
  const Values output = co_await play_seat(me, tools);
  if (recording_ != nullptr) recording_->end(me, output);
  if (quorum_.contains(me.id()) && honest(me.id())) outputs[roster_[me.id().value()]] = output;
}

Task<> SeatTrial::play(Party& party, Toolbox& tools, Outputs& outputs) const {
  return take_seats(party,
                    [this, &tools, &outputs](Seat& me) { return record(me, tools, outputs); });
}

void SeatTrial::take_seats(AsyncParty& party, const AsyncParty::Role& role) const {
  const auto roster = std::make_shared<const Roster>(roster_);
  for (std::size_t s = 0; s < roster_.size(); ++s) {
    if (roster_[s] != party.id()) continue;
    const Channel me = party.settle({Stage::standalone, copy_}, roster, SeatId(s));
    me.spawn(role(me));
  }
}

void SeatTrial::start(AsyncParty& party, AsyncToolbox& tools, Outputs& outputs) const {
  take_seats(party, [&](Channel me) {
    return play_async(
        me, tools,
        quorum_.contains(me.id()) && honest(me.id()) ? outputs[party.id()] : me.make<Values>());
  });
}

void Trial::start(AsyncParty& /*party*/, AsyncToolbox& /*tools*/, Outputs& /*outputs*/) const {
  throw InputError("this subject has no asynchronous form");
}

Task<> SeatTrial::play_async(Channel /*me*/, AsyncToolbox& /*tools*/, Values& /*output*/) const {
  throw InputError("this subject has no asynchronous form");
}

Task<Values> SeatTrial::play_seat(Seat& /*me*/, Toolbox& /*tools*/) const {
  throw InputError("this subject has no synchronous form");
}

SeatId SeatTrial::add_guest(PartyId party) {
  roster_.push_back(party);
  return SeatId(roster_.size() - 1);
}

SeatRange SeatTrial::add_quorum(QuorumId i) {
  const SeatRange range{roster_.size(), quorum_.size};
  for (const PartyId party : quorums_[i.value() - 1]) add_guest(party);
  return range;
}

SeatId SeatTrial::seat_for(PartyId party) {
  for (const SeatId seat : quorum_.members()) {
    if (roster_[seat.value()] == party) return seat;
  }
  return add_guest(party);
}

spec::Seats SeatTrial::seats(SeatRange range, std::size_t degree) const {
  return spec_seats(field_, roster_, scenario_->conditions.corrupt, range, degree);
}

Element SeatTrial::next_input() {
  Values wires;
  for (const Values& value : scenario_->inputs)
    wires.insert(wires.end(), value.begin(), value.end());
  return wires.at(inputs_used_++ % wires.size());
}

spec::Shares SeatTrial::share_out(Element secret, std::size_t holders, std::size_t degree) {
  Polynomial polynomial{secret};
  while (polynomial.size() <= degree) polynomial.push_back(next_random());
  spec::Shares shares;
  for (const Share share : shares_of(field_, polynomial, Points::of_seats(field_, holders))) {
    shares.emplace(SeatId(shares.size()), share);
  }
  return shares;
}

Outputs SeatTrial::to_members(const std::function<Values(SeatId)>& output) const {
  Outputs outputs;
  for (const SeatId seat : members().honest()) outputs[roster_[seat.value()]] = output(seat);
  return outputs;
}

spec::Shares SeatTrial::column(const Outputs& outputs, std::size_t k) const {
  spec::Shares shares;
  for (const SeatId seat : members().honest()) {
    const Values& values = outputs.at(roster_[seat.value()]);
    shares[seat] = {k < values.size() ? values[k] : Element{}};
  }
  return shares;
}

Values SeatTrial::of_any_member(const Outputs& outputs) const {
  return outputs.at(roster_[members().honest().at(0).value()]);
}

spec::Shares honest_only(const spec::Seats& seats, spec::Shares shares) {
  for (const SeatId seat : seats.corrupt) shares.erase(seat);
  return shares;
}

spec::Coins fixed_coins(const Values& values) {
  return [values, next = std::make_shared<std::size_t>(0)] {
    return *next < values.size() ? values[(*next)++] : Element{};
  };
}

void append_completion(const spec::Seats& seats, const spec::Shares& shares, Values& coins) {
  auto share = shares.begin();
  for (std::size_t k = seats.corrupt.size(); k < seats.f; ++k)
    coins.push_back((share++)->second.value);
}

const Gate& last_gate(const Scenario& scenario) {
  if (scenario.circuit.gates.empty() || !in_quorums(scenario.seating)) {
    throw InputError("this subject needs a gate, and the paper or the lean seating");
  }
  return scenario.circuit.gates.back();
}

Element fingerprint_of(const Payload& payload) {
  Dice hash(0);
  for (const std::uint8_t byte : payload.to_bytes()) hash = hash.at(byte);
  return {payload.empty() ? 0 : hash.word()};
}

}  // namespace qmpc
