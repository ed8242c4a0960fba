#include "impl/async/mpc.hpp"

#include "impl/async/avss_reconst.hpp"
#include "impl/async/circuit_eval.hpp"
#include "impl/async/common_subset.hpp"
#include "impl/async/input.hpp"
#include "impl/async/quorum_count.hpp"
#include "impl/circuits/rewiring.hpp"
#include "impl/common/pads.hpp"

namespace qmpc {
namespace {

std::size_t width_of(const Circuit& circuit, std::size_t owner) {
  return owner <= circuit.input_widths.size() ? circuit.input_widths[owner - 1] : 1;
}

Values or_dummy(const Values& input) { return input.empty() ? Values(1) : input; }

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
      for (const Plan::Duty& duty : plan_->duties(membership.quorum))
        await_duty(duty, membership.seat);
    }
    join_input(QuorumId(party.id().value()), SeatId(plan_->committee().size), or_dummy(input));
    output_.then([this] {
      result_->output = output_.get();
      done.set({});
    });
    start_async_output(party, tools, *plan_, PostSeats(party, setup, Stage::propagation), expected_,
                       output_);
  }

  Occurrence done;

 private:
  void await_duty(const Plan::Duty& duty, SeatId member) {
    const SeatId seat(duty.place * plan_->committee().size + member.value());
    const std::vector<WireId> children = plan_->circuit().gates[duty.gate].children();
    if (children.empty()) join_gadget(duty.gate, seat);
    if (duty.place > 0)
      expected_.wires[children[duty.place - 1]].then(
          [this, gate = duty.gate, seat] { join_gadget(gate, seat); });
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
                     expected_.inputs[i]);
      const Commitment outcome = co_await expected_.inputs[i].wait();
      if (i.value() <= plan_->owners()) {
        result_->commitments[owner] = {me.id(), outcome};
        for (std::size_t k = 0; k < dealer.secrets; ++k)
          expected_.wires[WireId(plan_->first_input_wire(owner).value() + k)].set(outcome.wires[k]);
      }
    } else {
      commitment.offer(input);
    }
    // A slow member of the root may need this flag even after a no. For the owner this never comes.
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
    Future<MaskedShare>* held =
        place == 0 ? nullptr : &expected_.wires[gadget.gate.child(place - 1)];
    const MaskedShare share = co_await async_circuit_eval(me, *tools_, gadget, held);
    if (place == 0) expected_.wires[plan_->wire_of(gate)].set(share);
  }

  AsyncParty* party_;
  AsyncToolbox* tools_;
  const AsyncPlan* setup_;
  const Plan* plan_;
  PostSeats seats_;
  PartyResult* result_;
  Expected expected_;
  Future<PartyOutput> output_;
};

Task<> play_flat(Channel me, Channel gates, AsyncToolbox& tools, const Circuit& circuit,
                 std::size_t t, Values input, PartyResult& result, Occurrence& done) {
  const std::size_t n = me.roster()->size();
  const Committee all{n, threshold::async_block_tolerated(n)};
  auto& subset = me.make<CommonSubset>(me.child(0), tools, all, n, t);
  const Pads pads(circuit, me.id());
  const AsyncTask task{
      all, {{all.members(), all.f, circuit.input_wires() + pads.count()}}, with_pads(circuit)};
  Future<std::vector<Share>>* pad_shares =
      pads.count() == 0 ? nullptr : &tools.gen_rand(me.child(1), all, pads.count());
  auto& own_pads = me.make<AvssReconst>(me.child(3), all, all.f, pads.own());
  own_pads.expect_all();
  AsyncComputation& acmpc = tools.acmpc(gates, task);
  std::vector<AsyncCommitment*> commitments;
  for (std::size_t i = 0; i < n; ++i) {
    commitments.push_back(&me.make<AsyncCommitment>(
        me.child(2).child(i), tools, all, Dealer{SeatId(i), width_of(circuit, i + 1)},
        circuit.tested_domain(), circuit.untested_wires(i)));
    commitments.back()->valid.then([&subset, i] { subset.ready(i); });
  }
  commitments[me.id().value()]->offer(input);

  const std::vector<bool> chosen = co_await subset.chosen.wait();
  PartyOutput output;
  std::vector<Share> shares;
  for (std::size_t i = 0; i < circuit.input_widths.size(); ++i) {
    Commitment commitment{false, std::vector<MaskedShare>(circuit.input_widths[i])};
    if (chosen[i]) commitment = co_await commitments[i]->valid.wait();
    record_flat_input(me.field(), me.id(), PartyId(i + 1), commitment, result, output, shares);
  }
  if (pad_shares != nullptr) {
    const std::vector<Share> drawn = co_await pad_shares->wait();
    for (const auto& [to, theirs] : pads.by_receiver(drawn)) own_pads.tell(to, theirs);
    shares.insert(shares.end(), drawn.begin(), drawn.end());
  }
  acmpc.provide(shares);
  Values opened = co_await acmpc.compute(task.shape);
  Values own;
  if (pads.own() > 0) own = co_await own_pads.secrets.wait();
  output.wires = pads.read(me.field(), std::move(opened), own);
  result.output = output;
  done.set({});
}

}  // namespace

Occurrence& start_async_mpc(AsyncParty& party, AsyncToolbox& tools, const AsyncPlan& setup,
                            const Values& input, PartyResult& result) {
  return party.make<AsyncMpc>(party, tools, setup, input, result).done;
}

Occurrence& AsyncMpcSetup::start(AsyncParty& party, AsyncToolbox& tools, const Values& input,
                                 PartyResult& result) const {
  if (quorums) return start_async_mpc(party, tools, *quorums, input, result);
  const auto all = std::make_shared<Roster>(everybody(n));
  const SeatId seat(party.id().value() - 1);
  const Channel me = party.settle({Stage::input, 0}, all, seat);
  auto& done = me.make<Occurrence>();
  me.spawn(play_flat(me, party.settle({Stage::gate, 0}, all, seat), tools, *circuit, t,
                     or_dummy(input), result, done));
  return done;
}

}  // namespace qmpc
