#pragma once

#include <algorithm>
#include <limits>

#include "spec/vocabulary.hpp"

namespace qmpc {

// How Protocol 1 spreads its work over the quorums. The defaults are the paper's; other values give
// broken variants, which the checks of costs must reject.
struct Layout {
  // Of the tree of quorums. With 2, Q_i is the parent of Q_2i and Q_2i+1 where those exist.
  std::size_t arity = 2;
  // Gates are dealt in turn to at most this many quorums.
  std::size_t gate_quorums = std::numeric_limits<std::size_t>::max();

  // The paper's Q_(i mod n) sends gate n to a quorum 0 that does not exist.
  [[nodiscard]] QuorumId quorum_of_gate(std::size_t number, std::size_t n) const {
    return QuorumId((number - 1) % std::min(n, gate_quorums) + 1);
  }

  [[nodiscard]] QuorumId parent_of(QuorumId i) const {
    return QuorumId((i.value() - 2) / arity + 1);
  }
  [[nodiscard]] std::vector<QuorumId> children_of(QuorumId i, std::size_t last) const {
    std::vector<QuorumId> below;
    for (std::size_t child = arity * (i.value() - 1) + 2; child <= last && below.size() < arity;
         ++child)
      below.emplace_back(child);
    return below;
  }
  [[nodiscard]] std::size_t depth_of(std::size_t i) const {
    std::size_t depth = 0;
    for (; i > 1; i = (i - 2) / arity + 1) ++depth;
    return depth;
  }
};

}  // namespace qmpc
