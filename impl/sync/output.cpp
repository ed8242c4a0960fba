#include "impl/sync/output.hpp"

#include "impl/sync/quorum_tree.hpp"
#include "impl/sync/vss_reconst.hpp"

namespace qmpc {
namespace {

constexpr QuorumId root{1};

Task<> reconstruct_into(Seat& me, Toolbox& tools, Committee quorum, std::vector<MaskedShare> wires,
                        Values& values) {
  values = co_await tools.reconstruct_output(me, quorum, wires);
}

// Step 4. The paper has one output gate, at Q_1. Any other output quorum reports to Q_1.
Task<Values> collect_at_root(Party& party, Toolbox& tools, const Plan& plan,
                             const Evaluated& evaluated) {
  std::map<QuorumId, Values> opened;
  for (const auto& [i, seat] : plan.memberships(party.id())) {
    if (!plan.outputs().contains(i)) continue;
    std::vector<MaskedShare> wires;
    for (const std::size_t k : plan.outputs().at(i)) {
      wires.push_back(evaluated.wires.at(plan.output_wires()[k]));
    }
    party.join({Stage::output, i.value()}, plan.members(i), seat,
               [&tools, &plan, wires, &values = opened[i]](Seat& me) {
                 return reconstruct_into(me, tools, plan.committee(), wires, values);
               });
  }
  co_await party.until(party.now() + 1);

  Values outputs(plan.output_wires().size());
  const auto report = [&](QuorumId i) {
    return Link{{Stage::report, i.value()}, plan.roster({i, root}), plan.committee().size};
  };
  for (const auto& [i, seat] : plan.memberships(party.id())) {
    if (opened.contains(i)) report(i).tell(party, seat, {opened.at(i), {}});
    if (i != root) continue;
    for (const auto& [z, positions] : plan.outputs()) {
      report(z).listen(party, seat, {Values(positions.size()), {}},
                       [&outputs, &at = positions](const Relay& relay) {
                         for (std::size_t k = 0; k < at.size(); ++k)
                           outputs[at[k]] = relay.values[k];
                       });
    }
  }
  co_await party.until(party.now() + 1);
  co_return outputs;
}

}  // namespace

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

Task<PartyOutput> output_stage(Party& party, Toolbox& tools, const Plan& plan,
                               const Evaluated& evaluated) {
  // Section 4.3: |S| is a sum of bits that whole quorums know, so it needs no masks.
  std::map<QuorumId, std::uint32_t> counts;
  for (const QuorumId i : evaluated.accepted) counts[i] = 1;
  co_await sum_up_tree(party, plan, plan.owners(), counts);

  const Values outputs = co_await collect_at_root(party, tools, plan, evaluated);
  std::map<QuorumId, Relay> news;
  for (const auto& [i, seat] : plan.memberships(party.id())) news[i] = {outputs, {counts[root]}};
  co_await send_down_tree(party, plan, news);

  // The paper stops at the quorums, and a party may sit in none. So Q_i also tells P_i.
  const auto delivery = [&](QuorumId i) {
    return Link{{Stage::delivery, i.value()}, plan.roster_with_party(i), plan.committee().size};
  };
  for (const auto& [i, seat] : plan.memberships(party.id())) {
    news[i].numbers.push_back(evaluated.accepted.contains(i) ? 1 : 0);
    delivery(i).tell(party, seat, news[i]);
  }
  PartyOutput output;
  delivery(QuorumId(party.id().value())).listen(party, SeatId(0), {outputs, {0, 0}}, [&](Relay r) {
    output = {std::move(r.values), r.numbers[1] == 1, r.numbers[0]};
  });
  co_await party.until(party.now() + 1);
  co_return output;
}

}  // namespace qmpc
