#include "runs/trials/stages.hpp"

#include "impl/paper/async/circuit_eval.hpp"
#include "impl/paper/sync/circuit_eval.hpp"

namespace qmpc {

Task<Values> GenRandTrial::play_seat(Seat& me, Toolbox& tools) const {
  note(me, "gen-rand");
  const Share share = co_await tools.gen_rand(me, quorum());
  co_return Values(1, share.value);
}

Task<> GenRandTrial::play_async(Channel me, AsyncToolbox& tools, Values& output) const {
  const std::vector<Share> shares = co_await tools.gen_rand(me, quorum(), 1).wait();
  output.push_back(shares.front().value);
}

Outputs GenRandTrial::flatten(const spec::Shares& shares) const {
  return to_members([&](SeatId seat) { return Values{shares.at(seat).value}; });
}

Outputs GenRandTrial::allowed(const Outputs& real) const {
  const spec::Shares shares = column(real, 0);
  Values coins{members().secret(shares)};
  append_completion(members(), shares, coins);
  return flatten(functionality(fixed_coins(coins)).run(members().corrupt_shares(shares)).outputs);
}

InputTrial::InputTrial(const Scenario& scenario, std::size_t copy)
    : SeatTrial(scenario, copy),
      stage_{quorum(),
             {{add_guest(PartyId(1)), scenario.inputs.at(0).size()}},
             scenario.circuit.domain} {}

Task<Values> InputTrial::play_seat(Seat& me, Toolbox& tools) const {
  const Values input = quorum().contains(me.id()) ? Values() : scenario().inputs.front();
  const CommittedInputs outcome = co_await commit(me, tools, stage_, input);
  co_return outcome.commitments.empty() ? Values() : flat(outcome.commitments.front());
}

Values InputTrial::flat(const Commitment& commitment) {
  Values values{{commitment.included ? 1U : 0U}};
  for (const MaskedShare& wire : commitment.wires)
    values.insert(values.end(), {wire.masked, wire.mask.value});
  return values;
}

spec::Input InputTrial::functionality(const spec::Coins& coins) const {
  const Dealer& owner = stage_.owners.front();
  spec::Input ideal{members(), owner.secrets, stage_.domain,
                    honest(owner.seat) ? std::optional(scenario().inputs.front()) : std::nullopt,
                    coins};
  ideal.network = scenario().conditions.network;
  return ideal;
}

Outputs InputTrial::flatten(const spec::Input::Committed& committed) const {
  return to_members([&](SeatId seat) {
    Commitment own{committed.included, {}};
    for (const auto& [masked, mask] : committed.wires) own.wires.push_back({masked, mask.at(seat)});
    return flat(own);
  });
}

Outputs InputTrial::allowed(const Outputs& real) const {
  const spec::Seats q = members();
  const Values any = of_any_member(real);
  spec::Input::Choice choice;
  choice.leave_out = any.front() == Element{};
  Values coins;
  Values completions;
  for (std::size_t k = 0; k < stage_.owners.front().secrets; ++k) {
    const Element masked = any[1 + 2 * k];
    const spec::Shares mask = column(real, 2 + 2 * k);
    if (any.front() == Element{1}) choice.input.push_back(q.field.sub(masked, q.secret(mask)));
    choice.masked.push_back(masked);
    choice.corrupt_shares.push_back(q.corrupt_shares(mask));
    if (honest(stage_.owners.front().seat)) coins.push_back(q.secret(mask));
    append_completion(q, mask, completions);
  }
  coins.insert(coins.end(), completions.begin(), completions.end());
  return flatten(functionality(fixed_coins(coins)).run(choice).outputs);
}

GadgetTrial::GadgetTrial(const Scenario& scenario, std::size_t copy)
    : SeatTrial(scenario, copy),
      gadget_{last_gate(scenario), quorum(), computers_of(scenario.seating)} {
  for (std::size_t k = 0; k < gadget_.children; ++k) {
    add_quorum(QuorumId(2 + k));
    const Element r = next_random();
    children_.push_back(
        {members().field.add(next_input(), r), share_out(r, quorum().size, quorum().f)});
  }
}

MaskedShare GadgetTrial::held_by(SeatId seat) const {
  if (quorum().contains(seat)) return {};
  const auto& [masked, mask] = children_[seat.value() / quorum().size - 1];
  return {masked, mask.at(SeatId(seat.value() % quorum().size))};
}

Task<> GadgetTrial::play_async(Channel me, AsyncToolbox& tools, Values& output) const {
  Future<MaskedShare> held;
  held.set(held_by(me.id()));
  const MaskedShare result = co_await async_circuit_eval(me, tools, gadget_, &held);
  output = {result.masked, result.mask.value};
}

Task<Values> GadgetTrial::play_seat(Seat& me, Toolbox& tools) const {
  MaskedShare held = held_by(me.id());
  held = co_await evaluate_gate(me, tools, gadget_, held);
  const Values flat{held.masked, held.mask.value};
  co_return flat;
}

spec::CircuitEval GadgetTrial::functionality(const spec::Coins& coins) const {
  spec::CircuitEval ideal{gadget_.gate, members(), {}, coins};
  for (std::size_t k = 0; k < children_.size(); ++k) {
    const spec::Seats child = seats(gadget_.child(k), quorum().f);
    ideal.children.push_back({child, {children_[k].masked, honest_only(child, children_[k].mask)}});
  }
  return ideal;
}

Outputs GadgetTrial::flatten(const spec::MaskedWire& wire) const {
  return to_members([&](SeatId seat) { return Values{wire.masked, wire.mask.at(seat).value}; });
}

Outputs GadgetTrial::allowed(const Outputs& real) const {
  const spec::Shares mask = column(real, 1);
  Values coins{members().secret(mask)};
  append_completion(members(), mask, coins);
  return flatten(functionality(fixed_coins(coins)).run(members().corrupt_shares(mask)).outputs);
}

}  // namespace qmpc
