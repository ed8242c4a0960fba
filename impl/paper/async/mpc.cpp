#include "impl/paper/async/mpc.hpp"

#include "impl/paper/async/circuit_eval.hpp"
#include "impl/paper/async/input.hpp"
#include "impl/paper/async/quorum_count.hpp"

namespace qmpc {
namespace {

class AsyncMpc {
 public:
  AsyncMpc(AsyncParty& party, AsyncToolbox& tools, const AsyncPlan& setup, const Values& input,
           PartyResult& result)
      : party_(&party),
        tools_(&tools),
        setup_(&setup),
        plan_(&setup.plan),
        seats_(party, setup, Stage::count),
        result_(&result) {
    // A gadget starts when a child's value is there, or when another of its seats has started.
    party.set_directory([this](InstanceId instance, SeatId seat) {
      const std::size_t gates = plan_->circuit().gates.size();
      if (instance.stage == Stage::gate && instance.index >= 1 && instance.index <= gates)
        join_gadget(gates - instance.index, seat);
    });
    for (const Plan::Membership& membership : plan_->memberships(party.id())) {
      join_input(membership.quorum, membership.seat, {});
      for (const Plan::GadgetSeat& each : plan_->gadget_seats(membership)) await_gadget(each);
    }
    join_input(QuorumId(party.id().value()), SeatId(plan_->committee().size), or_dummy(input));
    start_async_output(party, tools, *plan_, PostSeats(party, setup, Stage::propagation), held_);
  }

  AsyncHoldings& holdings() { return held_; }

 private:
  void await_gadget(const Plan::GadgetSeat& own) {
    if (plan_->circuit().gates[own.gate].arity() == 0) join_gadget(own.gate, own.seat);
    if (!plan_->committee().contains(own.seat))
      held_.wires[own.wire].then([this, own] { join_gadget(own.gate, own.seat); });
  }

  void join_input(QuorumId i, SeatId seat, const Values& input) {
    party_->join({Stage::input, i.value()}, std::make_shared<Roster>(plan_->roster_with_party(i)),
                 seat, [this, i, input](Channel me) { return play_input(me, i, input); });
  }

  Task<> play_input(Channel me, QuorumId i, Values input) {
    const Committee& quorum = plan_->committee();
    const PartyId owner(i.value());
    const Dealer dealer{SeatId(quorum.size), width_of(plan_->circuit(), i.value())};
    auto& commitment = me.make<AsyncCommitment>(me.child(0), *tools_, quorum, dealer,
                                                plan_->circuit().tested_domain(),
                                                plan_->circuit().untested_wires(i.value() - 1));
    if (quorum.contains(me.id())) {
      AsyncCounter& counter =
          tools_->counter({party_, seats_.in_quorum.at(i), &setup_->tree, quorum});
      wait_for_input(me.child(1), *tools_, quorum, commitment, dealer.secrets, counter,
                     held_.inputs[i]);
      const Commitment outcome = co_await held_.inputs[i].wait();
      if (i.value() <= plan_->owners()) {
        result_->commitments[owner] = {me.id(), outcome};
        for (std::size_t k = 0; k < dealer.secrets; ++k)
          held_.wires[plan_->input_wire(owner, k)].set(outcome.wires[k]);
      }
    } else {
      commitment.offer(input);
    }
    // The seat stays even after a no, since a slow member of the root may still need its flag.
    co_await commitment.valid.wait();
  }

  void join_gadget(std::size_t gate, SeatId seat) {
    auto roster = std::make_shared<Roster>(plan_->gadget_roster(gate));
    if (seat.value() >= roster->size() || (*roster)[seat.value()] != party_->id()) return;
    party_->join({Stage::gate, plan_->number_of(gate)}, std::move(roster), seat,
                 [this, gate](Channel me) { return play_gadget(me, gate); });
  }

  Task<> play_gadget(Channel me, std::size_t gate) {
    const Gadget gadget = plan_->gadget(gate);
    const std::size_t place = me.id().value() / gadget.quorum.size;
    Future<MaskedShare>* child = place == 0 ? nullptr : &held_.wires[gadget.gate.child(place - 1)];
    const MaskedShare share = co_await async_circuit_eval(me, *tools_, gadget, child);
    if (place == 0) held_.wires[plan_->wire_of(gate)].set(share);
  }

  AsyncParty* party_;
  AsyncToolbox* tools_;
  const AsyncPlan* setup_;
  const Plan* plan_;
  PostSeats seats_;
  PartyResult* result_;
  AsyncHoldings held_;
};

}  // namespace

AsyncHoldings& start_async_mpc(AsyncParty& party, AsyncToolbox& tools, const AsyncPlan& setup,
                               const Values& input, PartyResult& result) {
  return party.make<AsyncMpc>(party, tools, setup, input, result).holdings();
}

}  // namespace qmpc
