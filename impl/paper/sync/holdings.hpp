#pragma once

#include "impl/blocks/sync/blocks.hpp"
#include "impl/paper/commitment.hpp"
#include "impl/paper/plan.hpp"

namespace qmpc {

// What one party holds between the steps of Protocol 1, over all the quorums that it sits in.
struct Holdings {
  std::map<WireId, MaskedShare> wires;
  std::set<QuorumId> accepted;  // Its quorums Q_i that accepted P_i's input.

  // At a member of Q_i, once P_i's input is committed. `masks` are the shares that P_i dealt.
  void hold_input(const Plan& plan, PartyId owner, const Commitment& input,
                  std::span<const Share> masks) {
    if (input.included) accepted.emplace(owner.value());
    for (std::size_t k = 0; k < input.wires.size(); ++k)
      wires[plan.input_wire(owner, k)] = {input.wires[k].masked, masks[k], input.included};
  }
  // What the party holds of the output wires with these indices.
  [[nodiscard]] std::vector<MaskedShare> outputs(const Plan& plan,
                                                 const std::vector<std::size_t>& positions) const {
    std::vector<MaskedShare> own;
    own.reserve(positions.size());
    for (const std::size_t k : positions)
      own.push_back(wires.at(plan.output_wires()[k]).or_default());
    return own;
  }
};

// The rounds of each step. Quorums that never talk to each other must agree on them, so a step gets
// the time that its slowest instance can take.
struct Timetable {
  static Timetable of(const Plan& plan, const Blocks& tools);

  Round input_masks = 0;  // Input Commitment: sharing r,
  Round inputs = 0;       // and broadcasting x + r.
  Round gate_masks = 0;   // Circuit-Eval: Gen-Rand,
  Round preparation = 0;  // CMPC on the masks,
  Round finishing = 0;    // and the rest of CMPC.
};

}  // namespace qmpc
