#include "impl/extensions/setup.hpp"

#include "impl/extensions/baselines/flat_mpc.hpp"
#include "impl/extensions/few_quorums/few_outputs.hpp"
#include "impl/extensions/linear/placed_mpc.hpp"
#include "impl/extensions/pipelined_mpc.hpp"
#include "impl/paper/async/whole_party.hpp"
#include "impl/paper/sync/output.hpp"

namespace qmpc {

MpcSetup::MpcSetup(const Circuit& circuit, std::size_t n, std::size_t t, Network network,
                   const Design& design, Quorums quorums, const Blocks& tools, const Layout& layout)
    : circuit_(&circuit), n_(n), t_(t), design_(design) {
  if (!in_quorums(design.seating)) {
    if (design.cmpc == Cmpc::linear)
      committee_rounds_ = CommitteeTimetable::of(tools, committee(), circuit);
    everybody_ = everybody(n);
    return;
  }
  if (network == Network::async) {
    async_plan_ = std::make_shared<AsyncPlan>(circuit, std::move(quorums),
                                              computers_of(design.seating), t, layout);
    plan_ = {async_plan_, &async_plan_->plan};
  } else if (design.places_gates()) {
    placement_.emplace(circuit, Clients{n, quorums.size()});
    plan_ = std::make_shared<Plan>(circuit, std::move(quorums), placement_->homes(), network,
                                   layout, n);
    rounds_ = placed_timetable(*plan_, *placement_, tools);
  } else {
    plan_ = std::make_shared<Plan>(circuit, std::move(quorums), computers_of(design.seating),
                                   network, layout);
    rounds_ = Timetable::of(*plan_, tools);
  }
  private_ = PrivateOutputs(*plan_);
}

Task<> MpcSetup::play(Party& party, Toolbox& tools, Values input, PartyResult& result) const {
  if (plan_) {
    NetworkParticipant participant(party, tools);
    co_await play(participant, party.field(), std::move(input), result);
  } else if (committee_rounds_) {
    co_await committee_mpc(party, tools, *circuit_, everybody_, committee(), *committee_rounds_,
                           std::move(input), result);
  } else {
    co_await flat_mpc(party, tools, *circuit_, n_, std::move(input), result);
  }
}

Task<> MpcSetup::play(Participant& party, const Field& field, Values input,
                      PartyResult& result) const {
  PrivateOutputs::Received received;
  if (design_.schedule == Schedule::printed) {
    const Holdings held = co_await sync_mpc(party, *plan_, rounds_, std::move(input), result);
    private_.join(party, held, received);
    if (!private_.empty()) co_await party.wait(1);
  } else {
    Task<Holdings> gates =
        placement_
            ? placed_mpc(party, *plan_, *placement_, rounds_, field, std::move(input), result)
            : pipelined_mpc(party, *plan_, rounds_, std::move(input), result);
    const Holdings held = co_await gates;
    // Private outputs are opened during the first round of the output stage.
    private_.join(party, held, received);
    Task<PartyOutput> output = in_few_quorums(design_.seating)
                                   ? output_to_clients(party, *plan_, held, result)
                                   : output_stage(party, *plan_, held);
    result.output = co_await output;
  }
  private_.fill_in(received, result.output.value().wires);
}

Future<PartyOutput>& MpcSetup::start(AsyncParty& party, AsyncToolbox& tools, const Values& input,
                                     PartyResult& result) const {
  Future<PartyOutput>& output =
      plan_
          ? private_.start(party, tools, start_async_mpc(party, tools, *async_plan_, input, result))
          : start_flat_mpc(party, tools, *circuit_, n_, t_, input, result);
  output.then([&] { result.output = output.get(); });
  return output;
}

PartySet MpcSetup::neighbours(PartyId party) const {
  PartySet parties = neighbours_of(*plan_, party);
  private_.add_neighbours(party, parties);
  return parties;
}

}  // namespace qmpc
