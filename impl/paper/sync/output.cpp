#include "impl/paper/sync/output.hpp"

#include "impl/blocks/sync/quorum_message.hpp"
#include "impl/blocks/sync/vss_reconst.hpp"

namespace qmpc {

namespace {

constexpr QuorumId root{1};

// One round in which the first quorum of the roster tells the other seats something. A receiver
// passes a blank message of the right shape, and gets what the majority said.
Task<Relay> relay(Seat& me, Committee quorum, Relay message) {
  if (quorum.contains(me.id())) {
    me.label(quorum);
    me.send(SeatRange{quorum.size, me.roster().size() - quorum.size}, encode(message));
    co_return message;
  }
  co_await me.next_round();
  co_return hear_relay(me, quorum.members(), message.values.size(), message.numbers.size());
}

// A party's two ends of such a round. `member` is its seat within its own quorum.
struct Links {
  void send(InstanceId id, Roster roster, SeatId member, const Relay& message,
            Relay* heard = nullptr) const {
    party.join(
        id, std::move(roster), member, heard,
        [q = plan.committee(), message](Seat& me, Toolbox&) { return relay(me, q, message); });
  }
  void receive(InstanceId id, Roster roster, SeatId member, Relay& blank) const {
    send(id, std::move(roster), plan.guest_seat(member), blank, &blank);
  }
  Participant& party;
  const Plan& plan;
};

// Section 4.3: |S| is added up along the tree of quorums. Only the members of Q_1 get the total.
Task<std::uint32_t> count_inputs(const Links& links, const Holdings& held) {
  const auto& [party, plan] = links;
  const Layout& tree = plan.layout();
  std::map<QuorumId, std::uint32_t> counts;
  for (const QuorumId i : held.accepted) counts[i] = 1;
  for (std::size_t depth = tree.depth_of(plan.owners()); depth > 0; --depth) {
    std::map<QuorumId, Relay> from_children;
    for (const auto& [i, seat] : plan.memberships(party.id())) {
      if (i.value() <= plan.owners() && tree.depth_of(i.value()) == depth)
        links.send({Stage::count, i.value()}, plan.roster({i, tree.parent_of(i)}), seat,
                   {{}, {counts[i]}});
      if (tree.depth_of(i.value()) != depth - 1) continue;
      for (const QuorumId child : tree.children_of(i, plan.owners()))
        links.receive({Stage::count, child.value()}, plan.roster({child, i}), seat,
                      from_children[child] = {{}, {0}});
    }
    co_await party.wait(1);
    for (const auto& [child, count] : from_children)
      counts[tree.parent_of(child)] += count.numbers.front();
  }
  co_return counts[root];
}

Task<Values> reconstruct_output(Seat& me, Toolbox& tools, Committee q_z,
                                std::vector<MaskedShare> wires) {
  wires = co_await tools.wires_to_open(me, q_z, std::move(wires));
  std::vector<Share> shares(wires.size());
  std::ranges::transform(wires, shares.begin(), &MaskedShare::mask);
  // Protocol 1, step 4(a). Q_z runs VSS-Reconst on its shares of r_z.
  Values y = co_await vss_reconst(me, q_z, std::move(shares));
  // Protocol 1, step 4(b). The output is the masked value less r_z.
  for (std::size_t k = 0; k < y.size(); ++k) y[k] = me.field().sub(wires[k].masked, y[k]);
  co_return y;
}

// Protocol 1, step 4. Output Reconstruction. The paper has one output gate, at Q_1. A circuit may
// have more, so each output quorum reports to Q_1, whose members get y.
Task<Values> output_reconstruction(const Links& links, const Holdings& held) {
  const auto& [party, plan] = links;
  std::map<QuorumId, Values> opened;
  for (const auto& [z, seat] : plan.memberships(party.id())) {
    if (!plan.outputs().contains(z)) continue;
    party.join({Stage::output, z.value()}, plan.members(z), seat, &opened[z],
               [q_z = plan.committee(), wires = held.outputs(plan, plan.outputs().at(z))](
                   Seat& me, Toolbox& tools) { return reconstruct_output(me, tools, q_z, wires); });
  }
  co_await party.wait(1);

  std::map<QuorumId, Relay> reports;
  for (const auto& [i, seat] : plan.memberships(party.id())) {
    if (opened.contains(i))
      links.send({Stage::report, i.value()}, plan.roster({i, root}), seat, {opened[i], {}});
    if (i != root) continue;
    for (const auto& [z, positions] : plan.outputs())
      links.receive({Stage::report, z.value()}, plan.roster({z, root}), seat,
                    reports[z] = {Values(positions.size()), {}});
  }
  co_await party.wait(1);
  Values y(plan.output_wires().size());
  for (const auto& [z, report] : reports) {
    for (std::size_t k = 0; k < report.values.size(); ++k)
      y[plan.outputs().at(z)[k]] = report.values[k];
  }
  co_return y;
}

// Protocol 1, step 5. Output Propagation, one level of the tree in each round. On entry only the
// message of Q_1 is more than a blank.
Task<> output_propagation(const Links& links, std::map<QuorumId, Relay>& y) {
  const auto& [party, plan] = links;
  const Layout& tree = plan.layout();
  for (std::size_t depth = 1; depth <= tree.depth_of(plan.parties()); ++depth) {
    for (const auto& [i, seat] : plan.memberships(party.id())) {
      // Protocol 1, step 5(a). Q_i receives y from its parent.
      if (tree.depth_of(i.value()) == depth)
        links.receive({Stage::propagation, i.value()}, plan.roster({tree.parent_of(i), i}), seat,
                      y.at(i));
      if (tree.depth_of(i.value()) != depth - 1) continue;
      // Protocol 1, step 4(c). In the first round, Q_1 sends y to Q_2 and Q_3.
      // Protocol 1, step 5(b). Later Q_i sends it to Q_2i and Q_2i+1.
      for (const QuorumId child : tree.children_of(i, plan.parties()))
        links.send({Stage::propagation, child.value()}, plan.roster({i, child}), seat, y.at(i));
    }
    co_await party.wait(1);
  }
}

}  // namespace

Task<PartyOutput> output_stage(Participant& party, const Plan& plan, const Holdings& held) {
  const Links links{party, plan};
  const std::uint32_t counted = co_await count_inputs(links, held);
  const Values outputs = co_await output_reconstruction(links, held);
  std::map<QuorumId, Relay> y;  // With |S|, for each of the party's quorums.
  for (const auto& [i, seat] : plan.memberships(party.id())) y[i] = {outputs, {counted}};
  co_await output_propagation(links, y);

  // The paper stops at the quorums, but a party may sit in none. So Q_i also tells P_i the output,
  // |S|, and whether its own input is in S.
  for (const auto& [i, seat] : plan.memberships(party.id())) {
    y[i].numbers.push_back(held.accepted.contains(i) ? 1 : 0);
    links.send({Stage::delivery, i.value()}, plan.roster_with_party(i), seat, y[i]);
  }
  const QuorumId own(party.id().value());
  Relay told{outputs, {0, 0}};
  links.receive({Stage::delivery, own.value()}, plan.roster_with_party(own), {}, told);
  co_await party.wait(1);
  co_return PartyOutput{told.values, told.numbers[1] == 1, told.numbers[0]};
}

}  // namespace qmpc
