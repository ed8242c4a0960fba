#include "impl/mpc/flat_mpc.hpp"

#include "impl/classic/cmpc.hpp"

namespace qmpc {
namespace {

Task<> play(Seat& me, Toolbox& tools, const Circuit& circuit, Values input, PartyResult& result) {
  const Committee all = Committee::of_quorum(me.roster().size());
  InputStage stage{all, {}, circuit.domain};
  for (const std::size_t width : circuit.input_widths) {
    stage.owners.push_back({SeatId(stage.owners.size()), width});
  }
  const std::vector<Commitment> commitments = co_await tools.commit_inputs(me, stage, input);

  PartyOutput output;
  std::vector<Share> shares;
  for (std::size_t i = 0; i < commitments.size(); ++i) {
    result.commitments[PartyId(i + 1)] = {me.id(), commitments[i]};
    if (commitments[i].included) ++output.included_count;
    if (SeatId(i) == me.id()) output.included = commitments[i].included;
    for (const MaskedShare& wire : commitments[i].wires)
      shares.push_back(wire.unmasked(me.field()));
  }
  const Computation computation{all, {{all.members(), all.f, shares.size()}}, &circuit};
  output.wires = co_await tools.cmpc(me, computation, shares);
  result.output = output;
}

}  // namespace

Task<> flat_mpc(Party& party, Toolbox& tools, const Circuit& circuit, std::size_t n, Values input,
                PartyResult& result) {
  Roster everybody;
  for (std::size_t i = 1; i <= n; ++i) everybody.emplace_back(i);
  party.join({}, everybody, SeatId(party.id().value() - 1),
             [&, input](Seat& me) { return play(me, tools, circuit, input, result); });
  co_await party.until_idle();
}

}  // namespace qmpc
