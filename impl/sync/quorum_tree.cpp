#include "impl/sync/quorum_tree.hpp"

namespace qmpc {

Task<> sum_up_tree(Venue& venue, PartyId me, const Plan& plan, std::size_t last,
                   std::map<QuorumId, std::uint32_t>& counts) {
  const Layout& tree = plan.layout();
  for (std::size_t depth = tree.depth_of(last); depth > 0; --depth) {
    std::vector<Turn> turns;
    for (const auto& [i, seat] : plan.memberships(me)) {
      if (i.value() > last) continue;
      if (tree.depth_of(i.value()) == depth)
        turns.push_back({{Stage::count, i.value()}, seat, {.numbers = {counts[i]}}});
      if (tree.depth_of(i.value()) != depth - 1) continue;
      for (const QuorumId child : tree.children_of(i, last))
        turns.push_back({{Stage::count, child.value()}, listening(plan, seat), {.numbers = {0}}});
    }
    co_await venue.play(1, turns);
    for (const Turn& turn : turns) {
      if (!plan.committee().contains(turn.seat))
        counts[tree.parent_of(QuorumId(turn.instance.index))] += turn.held.numbers.front();
    }
  }
}

Task<> send_down_tree(Venue& venue, PartyId me, const Plan& plan, std::map<QuorumId, Held>& news) {
  const Layout& tree = plan.layout();
  for (std::size_t depth = 1; depth <= tree.depth_of(plan.parties()); ++depth) {
    std::vector<Turn> turns;
    for (const auto& [i, seat] : plan.memberships(me)) {
      if (tree.depth_of(i.value()) == depth)
        turns.push_back({{Stage::propagation, i.value()}, listening(plan, seat), news.at(i)});
      if (tree.depth_of(i.value()) != depth - 1) continue;
      for (const QuorumId child : tree.children_of(i, plan.parties()))
        turns.push_back({{Stage::propagation, child.value()}, seat, news.at(i)});
    }
    co_await venue.play(1, turns);
    for (Turn& turn : turns) {
      if (!plan.committee().contains(turn.seat))
        news.at(QuorumId(turn.instance.index)) = std::move(turn.held);
    }
  }
}

}  // namespace qmpc
