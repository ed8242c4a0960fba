#pragma once

#include "impl/paper/counting/count_tree.hpp"
#include "impl/paper/plan.hpp"
#include "impl/runtime/net/async_party.hpp"

namespace qmpc {

// The public side of an asynchronous MPC in quorums.
struct AsyncPlan {
  // It waits for n - t inputs.
  AsyncPlan(const Circuit& circuit, Quorums quorums, Computers computers, std::size_t t,
            const Layout& layout = {})
      : plan(circuit, std::move(quorums), computers, Network::async, layout),
        tree(CountParameters::repaired(plan.parties(), plan.parties() - t)) {
    std::vector<QuorumId> all;
    for (std::size_t i = 1; i <= plan.parties(); ++i) all.emplace_back(i);
    Roster seats = plan.roster(all);
    for (const QuorumId i : all) seats.emplace_back(i.value());
    everyone = std::make_shared<const Roster>(std::move(seats));
  }

  Plan plan;
  CountTree tree;
  std::shared_ptr<const Roster> everyone;  // The roster of QuorumPost.
};

// One party's seats in that roster, for the messages of one stage.
struct PostSeats {
  PostSeats(AsyncParty& party, const AsyncPlan& setup, Stage stage)
      : own(settle(party, setup, stage, setup.plan.parties(), party.id().value() - 1)) {
    for (const auto& [i, seat] : setup.plan.memberships(party.id()))
      in_quorum.emplace(i, settle(party, setup, stage, i.value() - 1, seat.value()));
  }
  Channel own;
  std::map<QuorumId, Channel> in_quorum;

 private:
  static Channel settle(AsyncParty& party, const AsyncPlan& setup, Stage stage,
                        std::size_t quorums_before, std::size_t offset) {
    return party.settle({stage, 0}, setup.everyone,
                        SeatId(quorums_before * setup.plan.committee().size + offset));
  }
};

}  // namespace qmpc
