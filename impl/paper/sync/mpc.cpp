#include "impl/paper/sync/mpc.hpp"

#include "impl/paper/sync/circuit_eval.hpp"
#include "impl/paper/sync/input_commitment.hpp"
#include "impl/paper/sync/output.hpp"

namespace qmpc {

Task<Holdings> sync_mpc(Participant& party, const Plan& plan, const Timetable& rounds, Values input,
                        PartyResult& result) {
  // Protocol 1, step 1. Quorum Building has run, and `plan` gives each gate a quorum.

  // Protocol 1, step 2. Input Commitment.
  Holdings held = co_await input_commitment(party, plan, rounds, std::move(input), result);

  // Protocol 1, step 3. Circuit Evaluation.
  co_await circuit_eval(party, plan, rounds, held);

  // Steps 4 and 5: Output Reconstruction and Output Propagation.
  result.output = co_await output_stage(party, plan, held);
  co_return held;
}

Timetable Timetable::of(const Plan& plan, const Blocks& tools) {
  const Circuit& circuit = plan.circuit();
  InputStage widest{plan.committee(), {{SeatId(0), 1}}, circuit.tested_domain()};
  for (const std::size_t width : circuit.input_widths)
    widest.owners[0].secrets = std::max(widest.owners[0].secrets, width);
  Timetable rounds{.input_masks = input_mask_rounds(tools, widest),
                   .inputs = input_rounds(tools, widest),
                   .gate_masks = tools.vss_rounds(plan.committee()),
                   .finishing = finishing_rounds(tools)};
  for (std::size_t gate = 0; gate < circuit.gates.size(); ++gate)
    rounds.preparation = std::max(rounds.preparation, preparation_rounds(tools, plan.gadget(gate)));
  return rounds;
}

}  // namespace qmpc
