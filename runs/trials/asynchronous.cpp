#include "runs/trials/asynchronous.hpp"

#include "adversaries/corruption.hpp"
#include "adversaries/countdown.hpp"
#include "impl/blocks/async/aba.hpp"
#include "impl/paper/async/quorum_count.hpp"
#include "spec/functionalities/ba.hpp"
#include "spec/functionalities/thresh_count.hpp"

namespace qmpc {

SubsetTrial::SubsetTrial(const Scenario& scenario, std::size_t copy)
    : SeatTrial(scenario, copy), ever_ready_(quorum().size, true) {
  for (std::size_t k = 0; k < quorum().f; ++k)
    ever_ready_[next_below(quorum().size)] = next_below(2) == 0;
}

Task<> SubsetTrial::play_async(Channel me, AsyncToolbox& tools, Values& output) const {
  auto& subset = me.make<CommonSubset>(me.child(0), tools, quorum(), quorum().size, quorum().f);
  for (std::size_t k = 0; k < quorum().size; ++k) {
    if (ever_ready_[k])
      me.make<Countdown>(me.child(1 + k), k * k % 11).done.then([&subset, k] { subset.ready(k); });
  }
  const std::vector<bool> chosen = co_await subset.chosen.wait();
  for (const bool in : chosen) output.push_back({in ? 1U : 0U});
}

Outputs SubsetTrial::allowed(const Outputs& real) const {
  std::vector<bool> choice;
  for (const Element in : of_any_member(real)) choice.push_back(in == Element{1});
  Values flat;
  for (const bool in : spec::common_subset(ever_ready_, quorum().f, choice))
    flat.push_back({in ? 1U : 0U});
  return to_members([&](SeatId) { return flat; });
}

AcmpcTrial::AcmpcTrial(const Scenario& scenario, std::size_t copy)
    : SeatTrial(scenario, copy),
      task_{quorum(),
            {{add_quorum(QuorumId(2)), quorum().f, 2, quorum().f},
             {quorum().members(), std::nullopt, 1, quorum().f}},
            {}} {
  for (spec::Shares& wire : shared_) wire = share_out(next_input(), quorum().size, quorum().f);
  const std::size_t inputs = shared_.size() + quorum().size;
  const std::size_t given = scenario.circuit.input_wires();
  // The circuit's input wires are a shared one and a private one in turn.
  const auto moved = [&](WireId wire) {
    const std::size_t k = wire.value();
    if (k >= given) return WireId(k - given + inputs);
    return WireId(k % 2 == 0 ? k / 2 % 2 : 2 + k / 2 % quorum().size);
  };
  task_.shape = {Domain::field, std::vector<std::size_t>(inputs, 1), scenario.circuit.gates, {}};
  for (Gate& gate : task_.shape.gates)
    std::tie(gate.a, gate.b) = std::pair(moved(gate.a), moved(gate.b));
  for (std::size_t s = 0; s < quorum().size; ++s) {
    private_.push_back({1 + next_below(scenario.conditions.prime - 1)});
    task_.shape.outputs.push_back({WireId(2 + s)});
  }
  for (const WireId wire : scenario.circuit.output_wires())
    task_.shape.outputs.push_back({moved(wire)});
}

Task<> AcmpcTrial::play_async(Channel me, AsyncToolbox& tools, Values& output) const {
  AsyncComputation& acmpc = tools.acmpc(me, task_);
  const std::size_t q = quorum().size;
  const SeatId holder(me.id().value() % q);
  acmpc.provide(me.id().value() < q ? std::vector{Share{private_[holder.value()]}}
                                    : std::vector{shared_[0].at(holder), shared_[1].at(holder)});
  if (me.id().value() < q) output = co_await acmpc.compute(task_.shape);
}

spec::Acmpc AcmpcTrial::functionality(const spec::Coins& /*none*/) const {
  const spec::Seats holders = seats(task_.inputs.front().holders, quorum().f);
  spec::Cmpc inner{holders.field, task_.shape, {}};
  for (const spec::Shares& wire : shared_)
    inner.inputs.push_back({holders, honest_only(holders, wire)});
  for (const SeatId seat : quorum().members()) {
    const spec::Seats owner = seats({seat.value(), 1}, 0);
    inner.inputs.push_back({owner, honest_only(owner, {{SeatId(0), {private_[seat.value()]}}})});
  }
  return {inner, quorum().f};
}

Outputs AcmpcTrial::flatten(const Values& outputs) const {
  return to_members([&](SeatId) { return outputs; });
}

Outputs AcmpcTrial::allowed(const Outputs& real) const {
  spec::Acmpc::Choice choice{of_any_member(real), {}};
  choice.values.insert(choice.values.begin(), shared_.size(), Element{});
  for (const SeatId seat : members().honest()) {
    if (choice.values.at(2 + seat.value()) == Element{}) choice.left_out.insert(2 + seat.value());
  }
  return flatten(functionality({}).run(choice).outputs);
}

AsyncInputTrial::AsyncInputTrial(const Scenario& scenario, std::size_t copy)
    : InputTrial(scenario, copy),
      lone_{InputTrial::public_facts(),
            std::array<std::size_t, 4>{3, 12, 80, 80}.at(next_below(4))} {}

Task<> AsyncInputTrial::play_async(Channel me, AsyncToolbox& tools, Values& output) const {
  const std::function<void(AsyncCommitment&)> offer = [this](AsyncCommitment& c) {
    c.offer(scenario().inputs.front());
  };
  const Commitment commitment = co_await lone_.play(me, tools, offer);
  output = flat(commitment);
}

AsyncOutputTrial::AsyncOutputTrial(const Scenario& scenario, std::size_t copy)
    : OutputTrial(scenario, copy),
      setup_(OutputTrial::public_facts()->circuit(), scenario.quorums(), Computers::own_quorum, 0) {
}

void AsyncOutputTrial::start(AsyncParty& party, AsyncToolbox& /*tools*/, Outputs& outputs) const {
  auto& output = start_lone_output(party, setup_, wire().masked,
                                   [&](SeatId seat) { return wire().mask.at(seat); });
  if (conditions().honest(party.id()))
    output.then([&output, &flat = outputs[party.id()]] { flat = flat_output(output.get()); });
}

CountTrial::CountTrial(const Scenario& scenario, std::size_t /*copy*/)
    : conditions_(&scenario.conditions),
      setup_(scenario.circuit, scenario.quorums(), Computers::own_quorum, 0) {
  Stream stream(conditions_->seed, "trial");
  const std::size_t n = conditions_->n;
  const std::size_t missing = stream.below(2);
  // With small quotas a few parties fill subtrees. That may stall, and so is for runs that must.
  const bool subtrees = missing == 1 && n >= 9 && stream.below(2) == 0;
  const std::size_t tau = subtrees ? n : 1 + stream.below(n);
  setup_.tree = CountTree(CountParameters::repaired(n, tau, subtrees ? 1.3 : 14));
  const Roster raised = some_parties(n, tau - missing, stream);
  raised_.insert(raised.begin(), raised.end());
}

Task<> CountTrial::play(Party& /*party*/, Toolbox& /*tools*/, Outputs& /*outputs*/) const {
  throw InputError("this subject has no synchronous form");
}

// A party's output is how many of its seats were told.
void CountTrial::start(AsyncParty& party, AsyncToolbox& tools, Outputs& outputs) const {
  const bool honest = conditions_->honest(party.id());
  Values& told = (honest ? outputs[party.id()] : party.make<Values>()) = Values(1);
  for (const auto& [i, post] : PostSeats(party, setup_, Stage::count).in_quorum) {
    AsyncCounter& counter = tools.counter({&party, post, &setup_.tree, setup_.plan.committee()});
    counter.done.then([&told] { ++told.front().residue; });
    if (!honest || raised_.contains(PartyId(i.value()))) counter.raise();
  }
}

Outputs CountTrial::allowed(const Outputs& real) const {
  spec::ThreshCount functionality(setup_.tree.parameters().threshold);
  for (const PartyId i : raised_) functionality.raise(i);
  Outputs due = real;
  for (auto& [party, told] : due)
    told = {{functionality.reached() ? setup_.plan.memberships(party).size() : 0}};
  return due;
}

CrusaderTrial::CrusaderTrial(const Scenario& scenario, std::size_t copy)
    : SeatTrial(scenario, copy) {
  const std::size_t common = next_below(3);
  const std::size_t dissent = next_below(3);
  for (const SeatId seat : quorum().members()) {
    const std::size_t other = next_below(4) < dissent ? 1 : 0;
    inputs_.push_back(static_cast<std::uint32_t>(
        (common + (honest(seat) ? other : next_input().residue % 3)) % 3));
  }
}

Task<> CrusaderTrial::play_async(Channel me, AsyncToolbox& /*tools*/, Values& output) const {
  auto& crusader = me.make<Crusader>(me.among(quorum()), quorum());
  crusader.vote(inputs_[me.id().value()]);
  const Crusader::Set set = co_await crusader.outcome.wait();
  output.push_back({(set[0] ? 1U : 0U) | (set[1] ? 2U : 0U) | (set[2] ? 4U : 0U)});
}

Outputs CrusaderTrial::allowed(const Outputs& real) const {
  std::uint64_t honest_inputs = 0;
  for (const SeatId seat : members().honest()) honest_inputs |= 1U << inputs_[seat.value()];
  for (const auto& [party, own] : real) {
    for (const auto& [other, theirs] : real) {
      if ((own[0].residue & theirs[0].residue) == 0 || (own[0].residue & ~honest_inputs) != 0)
        return {};
    }
  }
  return real;
}

}  // namespace qmpc
