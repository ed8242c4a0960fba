#include "impl/sync/quorum_tree.hpp"

namespace qmpc {
namespace {

Task<> say(Seat& me, std::size_t senders, Payload payload) {
  me.label(Committee::of_quorum(senders));
  me.send(SeatRange{senders, me.roster().size() - senders}, payload);
  co_return;
}

Task<> hear(Seat& me, std::size_t senders, Relay blank, std::function<void(Relay)> heard) {
  co_await me.next_round();
  heard(hear_relay(me, {0, senders}, blank.values.size(), blank.numbers.size()));
}

Link up_from(const Plan& plan, QuorumId i) {
  return {{Stage::count, i.value()},
          plan.roster({i, plan.layout().parent_of(i)}),
          plan.committee().size};
}

Link down_to(const Plan& plan, QuorumId i) {
  return {{Stage::propagation, i.value()},
          plan.roster({plan.layout().parent_of(i), i}),
          plan.committee().size};
}

}  // namespace

void Link::tell(Party& party, SeatId seat, const Relay& relay) const {
  party.join(instance, roster, seat, [count = senders, payload = encode(relay)](Seat& me) {
    return say(me, count, payload);
  });
}

void Link::listen(Party& party, SeatId seat, const Relay& blank,
                  std::function<void(Relay)> heard) const {
  party.join(instance, roster, SeatId(senders + seat.value()),
             [count = senders, blank, heard = std::move(heard)](Seat& me) {
               return hear(me, count, blank, heard);
             });
}

Task<> sum_up_tree(Party& party, const Plan& plan, std::size_t last,
                   std::map<QuorumId, std::uint32_t>& counts) {
  const Layout& tree = plan.layout();
  const Relay blank{{}, {0}};
  for (std::size_t depth = tree.depth_of(last); depth > 0; --depth) {
    for (const auto& [i, seat] : plan.memberships(party.id())) {
      if (i.value() > last) continue;
      std::uint32_t& count = counts[i];
      if (tree.depth_of(i.value()) == depth) up_from(plan, i).tell(party, seat, {{}, {count}});
      if (tree.depth_of(i.value()) != depth - 1) continue;
      for (const QuorumId child : tree.children_of(i, last)) {
        up_from(plan, child).listen(party, seat, blank, [&count](const Relay& r) {
          count += r.numbers[0];
        });
      }
    }
    co_await party.until(party.now() + 1);
  }
}

Task<> send_down_tree(Party& party, const Plan& plan, std::map<QuorumId, Relay>& news) {
  const Layout& tree = plan.layout();
  for (std::size_t depth = 1; depth <= tree.depth_of(plan.parties()); ++depth) {
    for (const auto& [i, seat] : plan.memberships(party.id())) {
      Relay& known = news.at(i);
      if (tree.depth_of(i.value()) == depth) {
        down_to(plan, i).listen(party, seat, known, [&known](Relay r) { known = std::move(r); });
      }
      if (tree.depth_of(i.value()) != depth - 1) continue;
      for (const QuorumId child : tree.children_of(i, plan.parties())) {
        down_to(plan, child).tell(party, seat, known);
      }
    }
    co_await party.until(party.now() + 1);
  }
}

}  // namespace qmpc
