#include "impl/sync/output.hpp"

#include "impl/sync/quorum_tree.hpp"
#include "impl/sync/vss_reconst.hpp"

namespace qmpc {
namespace {

constexpr QuorumId root{1};

// Step 4. The paper has one output gate, at Q_1. Any other output quorum reports to Q_1.
Task<Values> collect_at_root(Venue& venue, PartyId me, const Plan& plan,
                             const Evaluated& evaluated) {
  std::vector<Turn> turns;
  for (const auto& [i, seat] : plan.memberships(me)) {
    if (!plan.outputs().contains(i)) continue;
    turns.push_back({{Stage::output, i.value()}, seat});
    for (const std::size_t k : plan.outputs().at(i)) {
      const MaskedShare& wire = evaluated.wires.at(plan.output_wires()[k]);
      turns.back().held.values.push_back(wire.masked);
      turns.back().held.shares.push_back(wire.mask);
    }
  }
  co_await venue.play(1, turns);

  for (Turn& turn : turns) turn.instance.stage = Stage::report;
  for (const auto& [i, seat] : plan.memberships(me)) {
    if (i != root) continue;
    for (const auto& [z, positions] : plan.outputs())
      turns.push_back(
          {{Stage::report, z.value()}, listening(plan, seat), {Values(positions.size())}});
  }
  co_await venue.play(1, turns);

  Values outputs(plan.output_wires().size());
  for (const Turn& turn : turns) {
    if (plan.committee().contains(turn.seat)) continue;
    const auto& positions = plan.outputs().at(QuorumId(turn.instance.index));
    for (std::size_t k = 0; k < positions.size(); ++k) outputs[positions[k]] = turn.held.values[k];
  }
  co_return outputs;
}

std::vector<Turn> telling_turns(PartyId me, const Plan& plan, const Evaluated& evaluated) {
  std::vector<Turn> turns;
  for (const auto& [instance, seat] : plan.telling_seats(me)) {
    Held& held = turns.emplace_back(instance, seat).held;
    for (const std::size_t k : plan.tellings().at(instance).positions) {
      if (!plan.committee().contains(seat)) {
        held.values.emplace_back();
        continue;
      }
      const MaskedShare& wire = evaluated.wires.at(plan.output_wires()[k]);
      held.values.push_back(wire.masked);
      held.shares.push_back(wire.mask);
    }
  }
  return turns;
}

}  // namespace

Evaluated Evaluated::after(const PartyResult& inputs) {
  Evaluated known;
  for (const auto& [owner, held] : inputs.commitments) {
    if (held.second.included) known.accepted.emplace(owner.value());
  }
  return known;
}

Task<Values> reconstruct_output(Seat& me, const Committee& quorum,
                                const std::vector<MaskedShare>& wires) {
  std::vector<Share> shares;
  shares.reserve(wires.size());
  for (const MaskedShare& wire : wires) shares.push_back(wire.mask);
  Values values = co_await vss_reconst(me, quorum, std::move(shares));
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = me.field().sub(wires[k].masked, values[k]);
  co_return values;
}

Task<PartyOutput> output_stage(Venue& venue, PartyId me, const Plan& plan,
                               const Evaluated& evaluated) {
  // Section 4.3: |S| is a sum of bits that whole quorums know, so it needs no masks.
  std::map<QuorumId, std::uint32_t> counts;
  for (const QuorumId i : evaluated.accepted) counts[i] = 1;
  co_await sum_up_tree(venue, me, plan, plan.owners(), counts);

  const Values outputs = co_await collect_at_root(venue, me, plan, evaluated);
  std::map<QuorumId, Held> news;
  for (const auto& [i, seat] : plan.memberships(me)) news[i] = {outputs, {}, {counts[root]}};
  co_await send_down_tree(venue, me, plan, news);

  // The paper stops at the quorums, and a party may sit in none. So Q_i also tells P_i.
  std::vector<Turn> turns = telling_turns(me, plan, evaluated);
  for (const auto& [i, seat] : plan.memberships(me)) {
    turns.push_back({{Stage::delivery, i.value()}, seat, std::move(news[i])});
    turns.back().held.numbers.push_back(evaluated.accepted.contains(i) ? 1 : 0);
  }
  turns.push_back(
      {{Stage::delivery, me.value()}, listening(plan, SeatId(0)), {outputs, {}, {0, 0}}});
  co_await venue.play(1, turns);
  Held& told = turns.back().held;
  for (const Turn& turn : turns) {
    if (!plan.tellings().contains(turn.instance) || plan.committee().contains(turn.seat)) continue;
    plan.tellings().at(turn.instance).fill_in(told.values, turn.held.values);
  }
  co_return PartyOutput{told.values, told.numbers[1] == 1, told.numbers[0]};
}

Task<PartyOutput> output_stage(Party& party, Toolbox& tools, const Plan& plan,
                               const Evaluated& evaluated) {
  SideBySide venue(party, tools, plan);
  co_return co_await output_stage(venue, party.id(), plan, evaluated);
}

}  // namespace qmpc
