#include "impl/sync/setup.hpp"

#include "impl/sync/flat_mpc.hpp"

namespace qmpc {

MpcSetup::MpcSetup(const Circuit& circuit, std::size_t n, Seating seating, Quorums quorums,
                   const Toolbox& tools, const Layout& layout)
    : circuit_(&circuit), n_(n) {
  if (seating == Seating::flat) return;
  schedule_ = make_schedule(
      plan_.emplace(circuit, std::move(quorums), seating, Network::sync, layout), tools);
}

Task<> MpcSetup::play(Party& party, Toolbox& tools, Values input, PartyResult& result) const {
  if (plan_) return sync_mpc(party, tools, *plan_, schedule_, std::move(input), result);
  return flat_mpc(party, tools, *circuit_, n_, std::move(input), result);
}

}  // namespace qmpc
