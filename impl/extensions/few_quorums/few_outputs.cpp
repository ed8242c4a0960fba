#include "impl/extensions/few_quorums/few_outputs.hpp"

#include "impl/blocks/sync/quorum_message.hpp"
#include "impl/blocks/sync/vss_reconst.hpp"
#include "impl/extensions/few_quorums/clients.hpp"

namespace qmpc {
namespace {

Task<Values> open_wires(Seat& me, Toolbox& tools, Committee quorum,
                        std::vector<MaskedShare> wires) {
  wires = co_await tools.wires_to_open(me, quorum, std::move(wires));
  std::vector<Share> shares;
  shares.reserve(wires.size());
  for (const MaskedShare& wire : wires) shares.push_back(wire.unmasked(me.field()));
  co_return co_await vss_reconst(me, quorum, std::move(shares));
}

// A member tells each seat after its quorum the news. A client also learns if its input counts.
Task<Relay> tell(Seat& me, Committee quorum, Relay news, std::vector<bool> counted) {
  me.label(quorum);
  if (counted.empty()) me.send(SeatRange{quorum.size, quorum.size}, encode(news));
  for (std::size_t k = 0; k < counted.size(); ++k)
    me.send(SeatId(quorum.size + k),
            encode(Relay{news.values, {news.numbers[0], counted[k] ? 1U : 0U}}));
  co_return news;
}

Task<Relay> hear(Seat& me, Committee quorum, std::size_t values, std::size_t numbers) {
  co_await me.next_round();
  co_return hear_relay(me, quorum.members(), values, numbers);
}

// What a party knows as a member of each of its quorums: the outputs, and a count of inputs.
class OutputTree {
 public:
  OutputTree(Participant& party, const Plan& plan, const PartyResult& result)
      : party_(&party), plan_(&plan), result_(&result), clients_{plan.parties(), plan.quorums()} {}

  Task<> open(const Holdings& held) {
    std::map<QuorumId, Values> opened;
    for (const auto& [z, seat] : memberships()) {
      if (!plan_->outputs().contains(z)) continue;
      party_->join(
          {Stage::output, z.value()}, plan_->members(z), seat, &opened[z],
          [quorum = plan_->committee(), wires = held.outputs(*plan_, plan_->outputs().at(z))](
              Seat& me, Toolbox& tools) { return open_wires(me, tools, quorum, wires); });
    }
    co_await party_->wait(1);
    for (const auto& [i, seat] : memberships()) {
      const std::vector<bool> counted = counted_clients(i);
      news_[i] = {Values(plan_->output_wires().size()),
                  {static_cast<std::uint32_t>(std::count(counted.begin(), counted.end(), true))}};
    }
    for (const auto& [z, values] : opened) {
      for (std::size_t k = 0; k < values.size(); ++k)
        news_[z].values[plan_->outputs().at(z)[k]] = values[k];
    }
  }

  // One round between the quorums of this depth and their parents.
  Task<> pass(std::size_t depth, bool upwards) {
    const Layout& tree = plan_->layout();
    std::map<std::pair<QuorumId, QuorumId>, Relay> heard;
    for (const auto& [i, seat] : memberships()) {
      std::vector<QuorumId> links;  // Each by its lower end.
      if (tree.depth_of(i.value()) == depth) links.push_back(i);
      if (tree.depth_of(i.value()) == depth - 1) links = tree.children_of(i, plan_->quorums());
      for (const QuorumId child : links) {
        const InstanceId link{upwards ? Stage::count : Stage::propagation, child.value()};
        const QuorumId from = upwards ? child : tree.parent_of(child);
        const QuorumId to = upwards ? tree.parent_of(child) : child;
        if (i == from) {
          join_to_tell(link, plan_->roster({from, to}), seat, news_.at(i), {});
        } else {
          join_to_hear(link, plan_->roster({from, to}), plan_->guest_seat(seat), 1,
                       heard[{from, to}]);
        }
      }
    }
    co_await party_->wait(1);
    for (const auto& [ends, relay] : heard) {
      Relay& own = news_.at(ends.second);
      own = upwards ? joined(std::move(own), relay) : relay;
    }
  }

  Task<PartyOutput> deliver() {
    const auto roster = [&](QuorumId i) { return clients_.roster(*plan_, i, plan_->parties()); };
    for (const auto& [i, seat] : memberships())
      join_to_tell({Stage::delivery, i.value()}, roster(i), seat, news_.at(i), counted_clients(i));
    const QuorumId own = clients_.quorum_of(party_->id());
    Relay told;
    join_to_hear({Stage::delivery, own.value()}, roster(own), clients_.seat(*plan_, party_->id()),
                 2, told);
    co_await party_->wait(1);
    co_return PartyOutput{told.values, told.numbers[1] == 1, told.numbers[0]};
  }

 private:
  [[nodiscard]] const std::vector<Plan::Membership>& memberships() const {
    return plan_->memberships(party_->id());
  }

  [[nodiscard]] std::vector<bool> counted_clients(QuorumId i) const {
    std::vector<bool> counted;
    for (const PartyId client : clients_.of(i, plan_->parties())) {
      const auto found = result_->commitments.find(client);
      counted.push_back(found != result_->commitments.end() && found->second.second.included);
    }
    return counted;
  }

  // Each output is opened by one quorum, and is 0 in the news of all that have not heard of it.
  static Relay joined(Relay own, const Relay& below) {
    for (std::size_t k = 0; k < own.values.size(); ++k)
      own.values[k] = std::max(own.values[k], below.values[k]);
    own.numbers[0] += below.numbers[0];
    return own;
  }

  void join_to_tell(InstanceId instance, Roster roster, SeatId seat, const Relay& news,
                    const std::vector<bool>& counted) const {
    party_->join(instance, std::move(roster), seat, nullptr,
                 [quorum = plan_->committee(), news, counted](Seat& me, Toolbox&) {
                   return tell(me, quorum, news, counted);
                 });
  }
  void join_to_hear(InstanceId instance, Roster roster, SeatId seat, std::size_t numbers,
                    Relay& heard) const {
    party_->join(instance, std::move(roster), seat, &heard,
                 [plan = plan_, numbers](Seat& me, Toolbox&) {
                   return hear(me, plan->committee(), plan->output_wires().size(), numbers);
                 });
  }

  Participant* party_;
  const Plan* plan_;
  const PartyResult* result_;
  Clients clients_;
  std::map<QuorumId, Relay> news_;
};

}  // namespace

Task<PartyOutput> output_to_clients(Participant& party, const Plan& plan, const Holdings& held,
                                    const PartyResult& result) {
  OutputTree tree(party, plan, result);
  co_await tree.open(held);
  const std::size_t deepest = plan.layout().depth_of(plan.quorums());
  for (std::size_t depth = deepest; depth > 0; --depth) co_await tree.pass(depth, true);
  for (std::size_t depth = 1; depth <= deepest; ++depth) co_await tree.pass(depth, false);
  co_return co_await tree.deliver();
}

}  // namespace qmpc
