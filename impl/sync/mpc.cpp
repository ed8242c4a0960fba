#include "impl/sync/mpc.hpp"

#include <algorithm>

#include "impl/sync/circuit_eval.hpp"

namespace qmpc {
namespace {

// The wires that a party holds for its quorums. Each is dropped after its last use.
class Wires {
 public:
  explicit Wires(const Plan& plan) : plan_(&plan) {}

  void put(WireId wire, const MaskedShare& share) {
    if (plan_->uses(wire) > 0) held_[wire] = {share, plan_->uses(wire)};
  }
  MaskedShare take(WireId wire) {
    auto& [share, uses] = held_.at(wire);
    const MaskedShare taken = share;
    if (--uses == 0) held_.erase(wire);
    return taken;
  }
  [[nodiscard]] std::map<WireId, MaskedShare> remaining() const {
    std::map<WireId, MaskedShare> shares;
    for (const auto& [wire, entry] : held_) shares[wire] = entry.first;
    return shares;
  }

 private:
  const Plan* plan_;
  std::map<WireId, std::pair<MaskedShare, std::size_t>> held_;
};

Task<> play_input(Seat& me, Toolbox& tools, const Plan& plan, PartyId owner, Values input,
                  PartyResult& result) {
  const Committee& quorum = plan.committee();
  const InputStage stage{quorum,
                         {{SeatId(quorum.size), plan.circuit().input_widths[owner.value() - 1]}},
                         plan.circuit().domain};
  const std::vector<Commitment> commitments = co_await tools.commit_inputs(me, stage, input);
  if (quorum.contains(me.id())) result.commitments[owner] = {me.id(), commitments.front()};
}

Task<> play_gate(Seat& me, Toolbox& tools, const Plan& plan, Plan::Duty duty, Wires& wires) {
  const Gadget gadget = plan.gadget(duty.gate);
  MaskedShare share;
  if (duty.place > 0) share = wires.take(gadget.gate.child(duty.place - 1));
  share = co_await tools.circuit_eval(me, gadget, share);
  if (duty.place == 0) wires.put(plan.wire_of(duty.gate), share);
}

void start_inputs(Party& party, Toolbox& tools, const Plan& plan, const Values& input,
                  PartyResult& result) {
  const auto join = [&](QuorumId i, SeatId seat, const Values& own) {
    if (i.value() > plan.owners()) return;
    party.join({Stage::input, i.value()}, plan.roster_with_party(i), seat, [&, i, own](Seat& me) {
      return play_input(me, tools, plan, PartyId(i.value()), own, result);
    });
  };
  for (const auto& [i, seat] : plan.memberships(party.id())) join(i, seat, {});
  join(QuorumId(party.id().value()), SeatId(plan.committee().size), input);
}

// The party's duties with the seat that each gives it, layer by layer.
std::vector<std::pair<Plan::Duty, SeatId>> agenda(const Plan& plan, PartyId party) {
  std::vector<std::pair<Plan::Duty, SeatId>> duties;
  for (const auto& [i, seat] : plan.memberships(party)) {
    for (const Plan::Duty& duty : plan.duties(i)) {
      duties.emplace_back(duty, SeatId(duty.place * plan.committee().size + seat.value()));
    }
  }
  std::ranges::stable_sort(duties, {}, [](const auto& entry) { return entry.first.layer; });
  return duties;
}

}  // namespace

Schedule make_schedule(const Plan& plan, const Toolbox& tools) {
  std::vector<Round> lengths;
  for (std::size_t g = 0; g < plan.circuit().gates.size(); ++g) {
    const std::size_t layer = plan.layer_of(g);
    if (layer == lengths.size()) lengths.push_back(0);
    lengths[layer] = std::max(lengths[layer], circuit_eval_rounds(tools, plan.gadget(g)));
  }
  Schedule starts{input_rounds(tools, plan.committee(), plan.circuit().domain)};
  for (const Round length : lengths) starts.push_back(starts.back() + length);
  return starts;
}

Task<> sync_mpc(Party& party, Toolbox& tools, const Plan& plan, const Schedule& schedule,
                Values input, PartyResult& result) {
  const Round start = party.now();

  // 2. Input commitment.
  start_inputs(party, tools, plan, input, result);
  co_await party.until(start + schedule.front());
  Wires wires(plan);
  Evaluated evaluated;
  for (const auto& [owner, held] : result.commitments) {
    const Commitment& commitment = held.second;
    if (commitment.included) evaluated.accepted.emplace(owner.value());
    for (std::size_t k = 0; k < commitment.wires.size(); ++k) {
      wires.put(WireId(plan.first_input_wire(owner).value() + k), commitment.wires[k]);
    }
  }

  // 3. Circuit evaluation.
  for (const auto& entry : agenda(plan, party.id())) {
    const Plan::Duty duty = entry.first;
    co_await party.until(start + schedule[duty.layer]);
    party.join({Stage::gate, plan.number_of(duty.gate)}, plan.gadget_roster(duty.gate),
               entry.second,
               [&, duty](Seat& me) { return play_gate(me, tools, plan, duty, wires); });
  }
  co_await party.until(start + schedule.back());

  // 4 and 5. Output reconstruction and propagation.
  evaluated.wires = wires.remaining();
  result.output = co_await output_stage(party, tools, plan, evaluated);
}

}  // namespace qmpc
