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

MaskedOffer mask_input(const Field& field, Tape& tape, std::size_t degree, const Values& input,
                       const Values& masks) {
  MaskedOffer offer;
  for (std::size_t k = 0; k < input.size(); ++k) {
    offer.masked.values.push_back(field.add(input[k], masks[k]));
    offer.polynomials.push_back(Bivariate::hiding(masks[k], degree, tape));
  }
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
