#pragma once

#include "impl/runtime/algebra/tape.hpp"

namespace qmpc {

// q distinct parties out of n, uniformly: the kind of quorum that sizing.hpp is about.
[[nodiscard]] inline Roster random_quorum(std::size_t n, std::size_t q, Stream& stream) {
  Roster quorum;
  for (PartySet seated; quorum.size() < q;) {
    const PartyId party(1 + stream.below(n));
    if (seated.insert(party).second) quorum.push_back(party);
  }
  return quorum;
}

}  // namespace qmpc
