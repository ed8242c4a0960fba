#include "impl/sync/flat_mpc.hpp"

#include "impl/circuits/rewiring.hpp"
#include "impl/common/pads.hpp"
#include "impl/sync/cmpc.hpp"
#include "impl/sync/gen_rand.hpp"
#include "impl/sync/input_commitment.hpp"
#include "impl/sync/vss_reconst.hpp"

namespace qmpc {
namespace {

// What a party carries from the input stage to the gates.
struct Carried {
  PartyOutput output;
  std::vector<Share> shares;
};

Task<> commit_all(Seat& me, Toolbox& tools, const Circuit& circuit, const Values& input,
                  Carried& carried, PartyResult& result) {
  const auto stage = InputStage::of_all(Committee::of_quorum(me.roster().size()), circuit);
  const std::vector<Commitment> commitments = co_await commit_at_once(me, tools, stage, input);
  for (std::size_t i = 0; i < commitments.size(); ++i) {
    record_flat_input(me.field(), me.id(), PartyId(i + 1), commitments[i], result, carried.output,
                      carried.shares);
  }
}

Task<> compute_all(Seat& me, Toolbox& tools, const Circuit& circuit, Carried& carried) {
  const Committee all = Committee::of_quorum(me.roster().size());
  const Pads pads(circuit, me.id());
  Values own_pads;
  std::optional<Circuit> padded;
  if (pads.count() > 0) {
    Values rho(pads.count());
    me.tape().draw(Use::mask, rho);
    const std::vector<Share> shares = co_await add_contributions(me, tools, all, rho);
    own_pads = co_await open_privately(me, all, pads.by_receiver(shares), pads.own());
    carried.shares.insert(carried.shares.end(), shares.begin(), shares.end());
    padded = with_pads(circuit);
  }
  const Computation computation{
      all, {{all.members(), all.f, carried.shares.size()}}, padded ? &*padded : &circuit};
  Values opened = co_await cmpc(me, tools, computation, carried.shares);
  carried.output.wires = pads.read(me.field(), std::move(opened), own_pads);
}

}  // namespace

Task<> flat_mpc(Party& party, Toolbox& tools, const Circuit& circuit, std::size_t n, Values input,
                PartyResult& result) {
  const SeatId seat(party.id().value() - 1);
  Carried carried;
  party.join({Stage::input, 0}, everybody(n), seat,
             [&](Seat& me) { return commit_all(me, tools, circuit, input, carried, result); });
  co_await party.until_idle();
  party.join({Stage::gate, 0}, everybody(n), seat,
             [&](Seat& me) { return compute_all(me, tools, circuit, carried); });
  co_await party.until_idle();
  result.output = carried.output;
}

}  // namespace qmpc
