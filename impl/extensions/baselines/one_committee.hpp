#pragma once

#include <algorithm>

#include "impl/paper/commitment.hpp"

namespace qmpc {

// What the baselines have in common: one committee takes all inputs, and P_i has seat i - 1.
inline InputStage stage_of_all(const Committee& committee, const Circuit& circuit) {
  InputStage stage{committee, {}, circuit.tested_domain()};
  for (std::size_t i = 0; i < circuit.input_widths.size(); ++i) {
    stage.owners.push_back({SeatId(i), circuit.input_widths[i]});
    std::ranges::copy(circuit.untested_wires(i), std::back_inserter(stage.untested));
  }
  return stage;
}

// Notes all commitments in a member's result and output, and gives its shares of the input wires.
inline std::vector<Share> record_inputs(const Field& field, SeatId seat,
                                        const std::vector<Commitment>& commitments,
                                        PartyResult& result, PartyOutput& output) {
  std::vector<Share> shares;
  for (std::size_t i = 0; i < commitments.size(); ++i) {
    result.commitments[PartyId(i + 1)] = {seat, commitments[i]};
    if (commitments[i].included) ++output.included_count;
    if (seat.value() == i) output.included = commitments[i].included;
    for (const MaskedShare& wire : commitments[i].wires) shares.push_back(wire.unmasked(field));
  }
  return shares;
}

}  // namespace qmpc
