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
    record_flat_input(me.field(), me.id(), PartyId(i + 1), commitments[i], result, output, shares);
  }
  const Computation computation{all, {{all.members(), all.f, shares.size()}}, &circuit};
  output.wires = co_await tools.cmpc(me, computation, shares);
  result.output = output;
}

}  // namespace

Task<> flat_mpc(Party& party, Toolbox& tools, const Circuit& circuit, std::size_t n, Values input,
                PartyResult& result) {
  party.join({}, everybody(n), SeatId(party.id().value() - 1),
             [&, input](Seat& me) { return play(me, tools, circuit, input, result); });
  co_await party.until_idle();
}

void record_flat_input(const Field& field, SeatId seat, PartyId owner, const Commitment& commitment,
                       PartyResult& result, PartyOutput& output, std::vector<Share>& shares) {
  result.commitments[owner] = {seat, commitment};
  if (commitment.included) ++output.included_count;
  if (seat.value() + 1 == owner.value()) output.included = commitment.included;
  for (const MaskedShare& wire : commitment.wires) shares.push_back(wire.unmasked(field));
}

}  // namespace qmpc
