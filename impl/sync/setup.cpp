#include "impl/sync/setup.hpp"

#include "impl/sync/flat_mpc.hpp"
#include "impl/sync/linear/placed_mpc.hpp"

namespace qmpc {

MpcSetup::MpcSetup(const Circuit& circuit, std::size_t n, const Method& method, Quorums quorums,
                   const Toolbox& tools, const Layout& layout)
    : circuit_(&circuit), n_(n), method_(method) {
  if (!in_quorums(method.seating)) {
    if (method.cmpc == Cmpc::linear) agenda_ = Agenda::of(tools, committee(), circuit);
    everybody_ = everybody(n);
    return;
  }
  const Plan& plan = plan_.emplace(circuit, std::move(quorums), method, Network::sync, layout);
  schedule_ = method.places_gates() ? placed_schedule(plan, tools) : Schedule::of(plan, tools);
}

Task<> MpcSetup::play(Party& party, Toolbox& tools, Values input, PartyResult& result) const {
  if (plan_) {
    SideBySide venue(party, tools, *plan_);
    co_await play(venue, party.id(), party.field(), std::move(input), result);
  } else if (agenda_) {
    co_await committee_mpc(party, tools, *circuit_, everybody_, committee(), *agenda_,
                           std::move(input), result);
  } else {
    co_await flat_mpc(party, tools, *circuit_, n_, std::move(input), result);
  }
}

Task<> MpcSetup::play(Venue& venue, PartyId me, const Field& field, Values input,
                      PartyResult& result) const {
  if (method_.places_gates())
    return placed_mpc(venue, me, plan_.value(), schedule_.value(), field, std::move(input), result);
  return sync_mpc(venue, me, plan_.value(), schedule_.value(), std::move(input), result);
}

}  // namespace qmpc
