#include "impl/sync/flat_mpc.hpp"

#include "impl/sync/cmpc.hpp"
#include "impl/sync/input_commitment.hpp"

namespace qmpc {
namespace {

// What a party carries from the input stage to the gates.
struct Carried {
  PartyOutput output;
  std::vector<Share> shares;
};

Task<> commit_all(Seat& me, Toolbox& tools, const Circuit& circuit, const Values& input,
                  Carried& carried, PartyResult& result) {
  InputStage stage{Committee::of_quorum(me.roster().size()), {}, circuit.domain};
  for (const std::size_t width : circuit.input_widths) {
    stage.owners.push_back({SeatId(stage.owners.size()), width});
  }
  const std::vector<Commitment> commitments = co_await commit_at_once(me, tools, stage, input);
  for (std::size_t i = 0; i < commitments.size(); ++i) {
    record_flat_input(me.field(), me.id(), PartyId(i + 1), commitments[i], result, carried.output,
                      carried.shares);
  }
}

Task<> compute_all(Seat& me, Toolbox& tools, const Circuit& circuit, Carried& carried) {
  const Committee all = Committee::of_quorum(me.roster().size());
  const Computation computation{all, {{all.members(), all.f, carried.shares.size()}}, &circuit};
  carried.output.wires = co_await cmpc(me, tools, computation, carried.shares);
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
