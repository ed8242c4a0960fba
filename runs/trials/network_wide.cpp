#include "runs/trials/network_wide.hpp"

#include "adversaries/simulators/output.hpp"
#include "impl/hybrid/trusted_party.hpp"

namespace qmpc {
namespace {

Outputs to_all(const Conditions& conditions, const Values& wires, const PartySet& included,
               const Circuit& circuit = {}) {
  Outputs outputs;
  for (std::size_t i = 1; i <= conditions.n; ++i) {
    const PartyId party(i);
    if (conditions.honest(party))
      outputs[party] = flat_output(
          {spec::seen_by({party}, circuit, wires), included.contains(party), included.size()});
  }
  return outputs;
}

}  // namespace

Values flat_output(const PartyOutput& output) {
  Values values = output.wires;
  values.push_back({output.included ? 1U : 0U});
  values.push_back({output.included_count});
  return values;
}

OutputTrial::OutputTrial(const Scenario& scenario, std::size_t /*copy*/)
    : conditions_(&scenario.conditions),
      plan_({Domain::field, {1, 1}, {}, {{WireId(1)}}}, scenario.quorums(), Computers::own_quorum,
            scenario.conditions.network) {
  const spec::Seats everyone{{conditions_->prime}, plan_.committee().size, plan_.committee().f, {}};
  Stream stream(conditions_->seed, "trial");
  const spec::Coins coins = [&] { return Element{stream.below(conditions_->prime)}; };
  const Element r = coins();
  wire_ = {everyone.field.add(scenario.inputs.at(0).at(0), r), everyone.complete(r, {}, coins)};
}

Task<> OutputTrial::play(Party& party, Toolbox& tools, Outputs& outputs) const {
  const Holdings held = before_output(plan_, party.id(), wire_.masked,
                                      [&](SeatId seat) { return wire_.mask.at(seat); });
  NetworkParticipant participant(party, tools);
  const PartyOutput output = co_await output_stage(participant, plan_, held);
  if (conditions_->honest(party.id())) outputs[party.id()] = flat_output(output);
}

spec::Output OutputTrial::functionality(const spec::Coins& /*none*/) const {
  const Committee& q = plan_.committee();
  const spec::Seats seats = spec_seats(Field(conditions_->prime), plan_.members(QuorumId(2)),
                                       conditions_->corrupt, q.members(), q.f);
  return {seats, {wire_.masked, honest_only(seats, wire_.mask)}};
}

Outputs OutputTrial::flatten(Element y) const {
  return to_all(*conditions_, {y}, {PartyId(1), PartyId(2)});
}

Outputs OutputTrial::allowed(const Outputs& /*real*/) const {
  return flatten(functionality({}).run({}).outputs);
}

Task<> MpcTrial::play(Party& party, Toolbox& tools, Outputs& outputs) const {
  PartyResult result;
  co_await setup_.play(party, tools, scenario_->input_of(party.id()), result);
  if (scenario_->conditions.honest(party.id()))
    outputs[party.id()] = flat_output(result.output.value());
}

Outputs MpcTrial::flatten(const spec::Mpc::Computed& computed) const {
  return to_all(scenario_->conditions, computed.output_wires, computed.included,
                scenario_->circuit);
}

void MpcTrial::start(AsyncParty& party, AsyncToolbox& tools, Outputs& outputs) const {
  Future<PartyOutput>& output =
      setup_.start(party, tools, scenario_->input_of(party.id()), party.make<PartyResult>());
  if (scenario_->conditions.honest(party.id()))
    output.then([&outputs, &output, id = party.id()] { outputs[id] = flat_output(output.get()); });
}

}  // namespace qmpc
