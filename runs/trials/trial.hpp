#pragma once

#include <map>

#include "runs/recording.hpp"
#include "runs/scenario.hpp"
#include "spec/functionalities/arithmetic.hpp"

namespace qmpc {

// What each party ends with, flattened to field elements.
using Outputs = std::map<PartyId, Values>;

// One protocol, set up with a scenario's inputs.
class Trial {
 public:
  virtual ~Trial() = default;
  // One party's part in the real protocol, in each network that the trial is for.
  virtual Task<> play(Party& party, Toolbox& tools, Outputs& outputs) const = 0;
  virtual void start(AsyncParty& party, AsyncToolbox& tools, Outputs& outputs) const;
  // The functionality's honest outputs, for the choices and coins that these real ones imply.
  // The run is correct if and only if the two are equal.
  [[nodiscard]] virtual Outputs allowed(const Outputs& real) const = 0;
};

// A trial that is one instance around Q_1. The members of Q_1 have the outputs.
// `copy` tells apart the trials that share a run: it sets the instance, the inputs and the start.
class SeatTrial : public Trial {
 public:
  SeatTrial(const Scenario& scenario, std::size_t copy);

  Task<> play(Party& party, Toolbox& tools, Outputs& outputs) const final;
  // Has the party play this role in each of its seats.
  Task<> take_seats(Party& party, Party::Role role) const;
  void start(AsyncParty& party, AsyncToolbox& tools, Outputs& outputs) const final;
  void take_seats(AsyncParty& party, const AsyncParty::Role& role) const;
  void record_in(Recording& recording) {
    recording_ = &recording;
    recording.begin(scenario_->conditions, quorum_, roster_);
  }

 protected:
  virtual Task<Values> play_seat(Seat& me, Toolbox& tools) const;
  virtual Task<> play_async(Channel me, AsyncToolbox& tools, Values& output) const;

  // Tells a recording, if there is one, what the seat calls or gets.
  void note(const Seat& me, const auto&... parts) const {
    if (recording_ != nullptr) recording_->note(me, parts...);
  }

  // Both extend the roster.
  SeatId add_guest(PartyId party);
  SeatRange add_quorum(QuorumId i);
  // The party's seat in Q_1, or else a new one as a guest.
  SeatId seat_for(PartyId party);

  [[nodiscard]] const Scenario& scenario() const { return *scenario_; }
  [[nodiscard]] const Committee& quorum() const { return quorum_; }
  [[nodiscard]] bool honest(SeatId seat) const {
    return scenario_->conditions.honest(roster_[seat.value()]);
  }
  [[nodiscard]] spec::Seats seats(SeatRange range, std::size_t degree) const;
  [[nodiscard]] spec::Seats members() const { return seats(quorum_.members(), quorum_.f); }

  // The scenario's input wires, round and round.
  Element next_input();
  Element next_random() { return stream_.element(field_); }
  std::size_t next_below(std::size_t bound) { return stream_.below(bound); }
  // Everyone's shares of a fresh sharing.
  spec::Shares share_out(Element secret, std::size_t holders, std::size_t degree);

  // Between outputs by party and values by honest seat of Q_1.
  [[nodiscard]] Outputs to_members(const std::function<Values(SeatId)>& output) const;
  [[nodiscard]] spec::Shares column(const Outputs& outputs, std::size_t k) const;
  [[nodiscard]] Values of_any_member(const Outputs& outputs) const;

 private:
  Task<> record(Seat& me, Toolbox& tools, Outputs& outputs) const;

  const Scenario* scenario_;
  std::size_t copy_;
  Field field_;
  Stream stream_;
  Quorums quorums_;
  Committee quorum_;
  Roster roster_;
  std::size_t inputs_used_ = 0;
  Recording* recording_ = nullptr;
};

[[nodiscard]] spec::Shares honest_only(const spec::Seats& seats, spec::Shares shares);

// Coins that give these values, and zeros after them.
[[nodiscard]] spec::Coins fixed_coins(const Values& values);
// Appends the coins with which Seats::complete arrives at these honest shares.
void append_completion(const spec::Seats& seats, const spec::Shares& shares, Values& coins);

// Throws InputError if there is none.
[[nodiscard]] const Gate& last_gate(const Scenario& scenario);

// 0 for the empty payload, and all but surely different for two others.
[[nodiscard]] Element fingerprint_of(const Payload& payload);

}  // namespace qmpc
