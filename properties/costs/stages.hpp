#pragma once

#include "properties/costs/bill.hpp"

// The bills that each stage of a synchronous run has, and when it ends.
namespace qmpc {

// A stage of a seating without quorums, and the round in which it starts.
struct WholeStage {
  Stage stage;
  Bill bill;
  Round start = 0;
};
[[nodiscard]] std::vector<WholeStage> whole_stages(const Profile& profile, std::size_t n,
                                                   const Design& design, Conduct conduct);

// In quorums: the instances of one quorum's owners, and those of one gate.
using Bills = std::map<Stage, Bill>;
// How many quorums have each list of owners, but for the empty one.
[[nodiscard]] std::map<Bill::Owners, std::size_t> owners_by_quorum(const Profile& profile);
[[nodiscard]] Bills owner_bills(const Committee& quorum, const Design& design,
                                const Bill::Owners& owners, Domain domain, Conduct conduct);
[[nodiscard]] Bills gate_bills(const Committee& quorum, const Design& design, GateKind kind,
                               Conduct conduct);
[[nodiscard]] Order order_of(const Committee& quorum, Domain domain, const Placed::Load& load);

// The nodes at or below Q_i in the binary tree of Q_1 ... Q_last.
[[nodiscard]] std::size_t subtree_size(std::size_t i, std::size_t last);

using Ends = std::map<Stage, Round>;  // When each stage's last message arrives.
// In the printed schedule those of the gates' three stages are upper bounds, since the
// last layer may not have the slowest kind of gate.
[[nodiscard]] Ends stage_ends(const Profile& profile, std::size_t n, const Committee& quorum,
                              const Design& design);

}  // namespace qmpc
