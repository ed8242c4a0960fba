#include "impl/sync/setup.hpp"

#include "impl/sync/flat_mpc.hpp"

namespace qmpc {

MpcSetup::MpcSetup(const Circuit& circuit, std::size_t n, Seating seating, Quorums quorums,
                   const Toolbox& tools, const Layout& layout)
    : circuit_(&circuit), n_(n) {
  if (seating == Seating::flat) return;
  schedule_.emplace(plan_.emplace(circuit, std::move(quorums), seating, Network::sync, layout),
                    tools);
}

Task<> MpcSetup::play(Party& party, Toolbox& tools, Values input, PartyResult& result) const {
  if (!plan_) co_return co_await flat_mpc(party, tools, *circuit_, n_, std::move(input), result);
  SideBySide venue(party, tools, *plan_);
  co_await play(venue, party.id(), std::move(input), result);
}

}  // namespace qmpc
