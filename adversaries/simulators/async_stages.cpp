#include "adversaries/simulators/async_stages.hpp"

#include "adversaries/countdown.hpp"
#include "adversaries/simulators/circuit_eval.hpp"
#include "adversaries/simulators/input.hpp"
#include "adversaries/simulators/output.hpp"
#include "impl/paper/async/circuit_eval.hpp"

namespace qmpc {

Task<Commitment> LoneInput::play(Channel me, AsyncToolbox& tools,
                                 std::function<void(AsyncCommitment&)> offer) const {
  const Dealer& owner = stage.owners.front();
  auto& commitment =
      me.make<AsyncCommitment>(me.child(0), tools, stage.quorum, owner, stage.domain);
  auto& result = me.make<Future<Commitment>>();
  if (me.id() == owner.seat) {
    offer(commitment);
  } else {
    wait_for_input(me.child(1), tools, stage.quorum, commitment, owner.secrets,
                   me.make<Countdown>(me.child(2), hops), result);
  }
  co_return co_await result.wait();
}

Task<> AsyncInputSimulator::play(Channel me) {
  const std::function<void(AsyncCommitment&)> offer_zero = [this](AsyncCommitment& c) {
    c.offer(Values(port.leak().size()), port.leak());
  };
  const Commitment commitment = co_await input.play(me, real, offer_zero);
  for (const MaskedShare& wire : commitment.wires) masks[me.id()].push_back(wire.mask.value);
  if (masks.size() != input.stage.quorum.some_honest()) co_return;
  spec::Input::Choice choice =
      extract_input(emulation.seats(*me.roster(), input.stage.quorum), commitment, masks, 0);
  choice.leave_out = !commitment.included;
  port.choose(choice);
}

AsyncCircuitEvalSimulator::AsyncCircuitEvalSimulator(Emulation& emulation, const Gadget& gadget,
                                                     Port<spec::CircuitEval> port)
    : gadget_(gadget),
      port_(std::move(port)),
      steering_{&emulation, [this](const spec::Acmpc::Choice&) { return Values{masked_}; }} {}

// ACMPC cannot get to its outputs before f + 1 honest members of Q_u have provided their shares.
Future<std::vector<Share>>& AsyncCircuitEvalSimulator::gen_rand(const Channel& me,
                                                                const Committee& committee,
                                                                std::size_t count) {
  Future<std::vector<Share>>& shares = real_.gen_rand(me, committee, count);
  shares.then([this, me, &shares] {
    r_u_[me.id()] = shares.get().front();
    if (r_u_.size() == gadget_.quorum.some_honest())
      masked_ = port_.choose(
          steering_.emulation->seats(*me.roster(), gadget_.quorum).corrupt_shares(r_u_));
  });
  return shares;
}

AsyncComputation& AsyncCircuitEvalSimulator::acmpc(const Channel& me, const AsyncTask& task) {
  return me.make<SteeredAcmpc>(me, real_, task, steering_);
}

Task<> AsyncCircuitEvalSimulator::play(Channel me) {
  Future<MaskedShare> held;
  held.set(dummy_child(*steering_.emulation, *me.roster(), gadget_, port_.leak(), me.id()));
  co_await async_circuit_eval(me, *this, gadget_, &held);
}

Future<PartyOutput>& start_lone_output(AsyncParty& party, const AsyncPlan& setup, Element masked,
                                       const std::function<Share(SeatId)>& share) {
  const Holdings known = before_output(setup.plan, party.id(), masked, share);
  auto& held = party.make<AsyncHoldings>();
  for (const auto& [wire, own] : known.wires) held.wires[wire].set(own);
  for (const QuorumId i : known.accepted) held.inputs[i].set({true, {}});
  start_async_output(party, party.make<AsyncToolbox>(), setup.plan,
                     PostSeats(party, setup, Stage::propagation), held);
  return held.output;
}

void AsyncOutputSimulator::start(AsyncParty& party) {
  port.choose({});
  const Plan& plan = setup->plan;
  const spec::Output::Leak& leak = port.leak();
  const spec::Seats q_z =
      emulation.seats(plan.members(plan.quorum_of(plan.output_wires().front())), plan.committee());
  const spec::Shares r_z = q_z.complete(q_z.field.sub(leak.wire.masked, leak.y), leak.wire.mask,
                                        [] { return Element{}; });
  start_lone_output(party, *setup, leak.wire.masked, [&](SeatId seat) { return r_z.at(seat); });
}

}  // namespace qmpc
