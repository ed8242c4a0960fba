#include "impl/common/commitment.hpp"

namespace qmpc {

Circuit bit_test_circuit(std::size_t wires) {
  Circuit circuit{Domain::field, std::vector<std::size_t>(wires, 1), {}, {}};
  for (std::size_t k = 0; k < wires; ++k) {
    circuit.gates.push_back({0, -1, 0, 1, WireId(k), WireId(k)});
    circuit.outputs.push_back({WireId(wires + k)});
  }
  return circuit;
}

InputStage InputStage::of_all(const Committee& committee, const Circuit& circuit) {
  InputStage stage{committee, {}, circuit.tested_domain()};
  for (std::size_t i = 0; i < circuit.input_widths.size(); ++i) {
    stage.owners.push_back({SeatId(i), circuit.input_widths[i]});
    std::ranges::copy(circuit.untested_wires(i), std::back_inserter(stage.untested));
  }
  return stage;
}

InputStage InputStage::of_owner(const Committee& quorum, const Circuit& circuit, std::size_t i,
                                Cmpc cmpc) {
  return {quorum,
          {{SeatId(quorum.size), circuit.input_widths[i - 1]}},
          circuit.tested_domain(),
          cmpc,
          circuit.untested_wires(i - 1)};
}

MaskedInput MaskedInput::of(const Field& field, Values input, const Values& masks) {
  for (std::size_t k = 0; k < input.size(); ++k) input[k] = field.add(input[k], masks[k]);
  return {std::move(input)};
}

MaskedOffer mask_input(const Field& field, Tape& tape, std::size_t degree, const Values& input,
                       const Values& masks) {
  MaskedOffer offer{MaskedInput::of(field, input, masks), {}};
  for (std::size_t k = 0; k < input.size(); ++k)
    offer.polynomials.push_back(Bivariate::hiding(masks[k], degree, tape));
  return offer;
}

void record_flat_input(const Field& field, SeatId seat, PartyId owner, const Commitment& commitment,
                       PartyResult& result, PartyOutput& output, std::vector<Share>& shares) {
  result.commitments[owner] = {seat, commitment};
  if (commitment.included) ++output.included_count;
  if (seat.value() + 1 == owner.value()) output.included = commitment.included;
  for (const MaskedShare& wire : commitment.wires) shares.push_back(wire.unmasked(field));
}

}  // namespace qmpc
