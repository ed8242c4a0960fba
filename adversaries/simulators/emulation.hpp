#pragma once

#include <deque>
#include <map>

#include "impl/blocks/sync/blocks.hpp"
#include "impl/runtime/net/seat.hpp"
#include "spec/functionalities/arithmetic.hpp"

namespace qmpc {

// A simulator plays all honest parties towards the adversary, on the real network and with the real
// code, but without their inputs. This is what it can do and they cannot: look at all their seats.
// It never looks inside a corrupt party, and never repeats a round.
class Emulation {
 public:
  using Pool = std::map<SeatId, Values>;

  Emulation(const Field& field, PartySet corrupt, const GateEvaluator& evaluator = bgw_evaluator)
      : field_(&field), corrupt_(std::move(corrupt)), evaluator_(&evaluator) {}

  [[nodiscard]] const GateEvaluator& evaluator() const { return *evaluator_; }

  [[nodiscard]] const Field& field() const { return *field_; }
  [[nodiscard]] bool honest(PartyId party) const { return !corrupt_.contains(party); }
  [[nodiscard]] spec::Seats seats(const Roster& roster, SeatRange range, std::size_t degree) const;
  [[nodiscard]] spec::Seats seats(const Roster& roster, const Committee& committee) const {
    return seats(roster, committee.members(), committee.f);
  }

  // Each honest member hands in some values. The last one to do so gets them all.
  std::optional<Pool> hand_in(const Seat& me, const Committee& committee, Values values);

  // The secrets of which the honest members hold these shares. Takes no round.
  Task<Values> peek(Seat& me, const Committee& committee, const std::vector<Share>& shares);

  // Shares of `wanted` in their place, completed through the shares of the corrupt seats.
  Task<std::vector<Share>> steer(Seat& me, const Committee& committee, std::vector<Share> shares,
                                 Values wanted);

 private:
  struct Meeting {
    Pool pool;
    std::vector<std::coroutine_handle<>> waiting;
    Values secrets;
  };
  Meeting& attend(const Seat& me, const Committee& committee, Values values);

  const Field* field_;
  PartySet corrupt_;
  const GateEvaluator* evaluator_;
  // A seat's k-th call for a committee meets the other members' k-th calls.
  std::map<std::pair<InstanceId, std::size_t>, std::deque<Meeting>> meetings_;
};

// Entry k of each seat's values, as a sharing.
[[nodiscard]] spec::Shares column(const Emulation::Pool& pool, std::size_t k);

// An honest seat's share of 0, in a sharing that has these corrupt shares.
[[nodiscard]] Share dummy_share(const spec::Seats& seats, const spec::Shares& corrupt, SeatId seat);

// Turns one seat's shares of `from` into shares of `to`, leaving the corrupt seats' shares as they
// are.
void shift_shares(const Field& field, const spec::Seats& seats, SeatId seat, const Values& from,
                  const Values& to, std::vector<Share>& shares);

}  // namespace qmpc
