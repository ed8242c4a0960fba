#pragma once

#include "impl/extensions/linear/segment.hpp"
#include "impl/paper/sync/mpc.hpp"

namespace qmpc {

// What one committee prepares for a circuit, and the most rounds of its stages.
struct CommitteeTimetable {
  // The depth counts layers of products.
  CommitteeTimetable(const Blocks& tools, const Committee& committee, Domain domain,
                     std::size_t owners, Order prepared, std::size_t depth);
  static CommitteeTimetable of(const Blocks& tools, const Committee& committee,
                               const Circuit& circuit);

  Order order;
  Round preparation;
  Round inputs;
  Round gates;
};

// The baselines without quorums: the first parties run the linear CMPC on the whole circuit, for
// all n. The others, if there are any, only give their inputs and hear the outputs.
Task<> committee_mpc(Party& party, Toolbox& tools, const Circuit& circuit, const Roster& all,
                     Committee committee, CommitteeTimetable timetable, Values input,
                     PartyResult& result);

}  // namespace qmpc
