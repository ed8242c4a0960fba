#pragma once

#include "impl/sync/linear/segment.hpp"
#include "impl/sync/mpc.hpp"

namespace qmpc {

// What one committee prepares for a circuit, and the most rounds of its stages.
struct Agenda {
  // The depth counts layers of products.
  Agenda(const Toolbox& tools, const Committee& committee, Domain domain, std::size_t owners,
         Order prepared, std::size_t depth);
  static Agenda of(const Toolbox& tools, const Committee& committee, const Circuit& circuit);

  Order order;
  Round preparation;
  Round inputs;
  Round gates;
};

// The baselines without quorums: the first parties run the linear CMPC on the whole circuit, for
// all n. The others, if there are any, only give their inputs and hear the outputs.
Task<> committee_mpc(Party& party, Toolbox& tools, const Circuit& circuit, const Roster& all,
                     Committee committee, Agenda agenda, Values input, PartyResult& result);

}  // namespace qmpc
