#include "impl/extensions/baselines/flat_mpc.hpp"

#include "impl/blocks/async/avss_reconst.hpp"
#include "impl/blocks/async/common_subset.hpp"
#include "impl/blocks/sync/cmpc.hpp"
#include "impl/blocks/sync/private_opening.hpp"
#include "impl/extensions/baselines/one_committee.hpp"
#include "impl/extensions/baselines/pads.hpp"
#include "impl/paper/async/input.hpp"
#include "impl/paper/sync/gen_rand.hpp"
#include "impl/runtime/circuits/rewiring.hpp"

namespace qmpc {
namespace {

// What a party carries from the input stage to the gates.
struct Carried {
  PartyOutput output;
  std::vector<Share> shares;
};

Task<> commit_all(Seat& me, Toolbox& tools, const Circuit& circuit, const Values& input,
                  Carried& carried, PartyResult& result) {
  const InputStage stage = stage_of_all(Committee::of_quorum(me.roster().size()), circuit);
  const InputMasks masks = co_await tools.share_masks(me, stage);
  const std::vector<Commitment> commitments = co_await tools.commit_inputs(me, stage, masks, input);
  carried.shares = record_inputs(me.field(), me.id(), commitments, result, carried.output);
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

Task<> play_flat(Channel me, Channel gates, AsyncToolbox& tools, const Circuit& circuit,
                 std::size_t t, Values input, PartyResult& result, Future<PartyOutput>& done) {
  const std::size_t n = me.roster()->size();
  const Committee all{n, threshold::async_block_tolerated(n)};
  auto& subset = me.make<CommonSubset>(me.child(0), tools, all, n, t);
  const Pads pads(circuit, me.id());
  const AsyncTask task{
      all, {{all.members(), all.f, circuit.input_wires() + pads.count()}}, with_pads(circuit)};
  Future<std::vector<Share>>* pad_shares =
      pads.count() == 0 ? nullptr : &tools.gen_rand(me.child(1), all, pads.count());
  auto& own_pads = me.make<AvssReconst>(me.child(3), all, all.f, pads.own());
  own_pads.expect_all();
  AsyncComputation& acmpc = tools.acmpc(gates, task);
  std::vector<AsyncCommitment*> commitments;
  for (std::size_t i = 0; i < n; ++i) {
    commitments.push_back(&me.make<AsyncCommitment>(
        me.child(2).child(i), tools, all, Dealer{SeatId(i), width_of(circuit, i + 1)},
        circuit.tested_domain(), circuit.untested_wires(i)));
    commitments.back()->valid.then([&subset, i] { subset.ready(i); });
  }
  commitments[me.id().value()]->offer(input);

  const std::vector<bool> chosen = co_await subset.chosen.wait();
  PartyOutput output;
  std::vector<Commitment> agreed;
  for (std::size_t i = 0; i < circuit.input_widths.size(); ++i) {
    agreed.push_back({false, std::vector<MaskedShare>(circuit.input_widths[i])});
    if (chosen[i]) agreed.back() = co_await commitments[i]->valid.wait();
  }
  std::vector<Share> shares = record_inputs(me.field(), me.id(), agreed, result, output);
  if (pad_shares != nullptr) {
    const std::vector<Share> drawn = co_await pad_shares->wait();
    for (const auto& [to, theirs] : pads.by_receiver(drawn)) own_pads.tell(to, theirs);
    shares.insert(shares.end(), drawn.begin(), drawn.end());
  }
  acmpc.provide(shares);
  Values opened = co_await acmpc.compute(task.shape);
  Values own;
  if (pads.own() > 0) own = co_await own_pads.secrets.wait();
  output.wires = pads.read(me.field(), std::move(opened), own);
  done.set(std::move(output));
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

Future<PartyOutput>& start_flat_mpc(AsyncParty& party, AsyncToolbox& tools, const Circuit& circuit,
                                    std::size_t n, std::size_t t, const Values& input,
                                    PartyResult& result) {
  const auto all = std::make_shared<Roster>(everybody(n));
  const SeatId seat(party.id().value() - 1);
  const Channel me = party.settle({Stage::input, 0}, all, seat);
  auto& output = me.make<Future<PartyOutput>>();
  me.spawn(play_flat(me, party.settle({Stage::gate, 0}, all, seat), tools, circuit, t,
                     or_dummy(input), result, output));
  return output;
}

}  // namespace qmpc
