#include "impl/extensions/baselines/committee_mpc.hpp"

#include "impl/blocks/sync/private_opening.hpp"
#include "impl/blocks/sync/quorum_message.hpp"
#include "impl/extensions/baselines/one_committee.hpp"
#include "impl/extensions/linear/inputs.hpp"
#include "impl/runtime/circuits/layers.hpp"

namespace qmpc {
namespace {

// One party's seat, from stage to stage.
struct CommitteeSeat {
  Toolbox* tools;
  const Circuit* circuit;
  Committee committee;
  PartyResult* result;
  Stock stock{Crew(committee)};
  std::vector<Share> shares{};
  PartyOutput output{};

  Task<> prepare(Seat& me, Order order) {
    if (committee.contains(me.id())) stock = co_await prepare_stock(me, *tools, committee, order);
  }

  Task<> commit(Seat& me, Values input) {
    // A guest needs to know of no owner but itself.
    const bool member = committee.contains(me.id());
    InputStage stage = member ? stage_of_all(committee, *circuit) : InputStage{committee, {}};
    if (!member && !input.empty()) stage.owners.push_back({me.id(), input.size()});
    if (stage.owners.empty()) co_return;
    std::vector<Share> prepared;
    if (member) prepared = stock.to_commit(circuit->input_wires(), stage.domain);
    const std::vector<Commitment> commitments =
        co_await commit_prepared(me, *tools, stage, stock.crew, prepared, std::move(input));
    shares = record_inputs(me.field(), me.id(), commitments, *result, output);
  }

  Task<> compute(Seat& me) {
    if (!committee.contains(me.id())) co_return;
    const std::vector<Share> wires = co_await evaluate_prepared(me, stock, *circuit, shares);
    shares.clear();
    for (const WireId wire : circuit->output_wires()) shares.push_back(wires[wire.value()]);
    shares = co_await restore(me, stock, std::move(shares));
  }

  // To each party just the outputs that it is to learn.
  Task<> open(Seat& me) {
    const std::vector<std::optional<PartyId>> receivers = circuit->receivers_by_wire();
    const auto positions = [&](SeatId seat) {
      std::vector<std::size_t> due;
      for (std::size_t k = 0; k < receivers.size(); ++k) {
        if (!receivers[k] || receivers[k]->value() == seat.value() + 1) due.push_back(k);
      }
      return due;
    };
    std::map<SeatId, std::vector<Share>> told;
    if (committee.contains(me.id())) {
      std::vector<MaskedShare> wires;
      wires.reserve(shares.size());
      for (const Share share : shares) wires.push_back(MaskedShare::of(me.field(), share));
      wires = co_await tools->wires_to_open(me, committee, std::move(wires));
      for (const SeatId seat : SeatRange{0, me.roster().size()}) {
        for (const std::size_t k : positions(seat))
          told[seat].push_back(wires[k].unmasked(me.field()));
      }
    }
    const std::vector<std::size_t> own = positions(me.id());
    const Values heard = co_await open_privately(me, committee, std::move(told), own.size());
    output.wires.resize(receivers.size());
    for (std::size_t k = 0; k < own.size(); ++k) output.wires[own[k]] = heard[k];
  }

  // Section 4.3: a guest is told |S|, and whether its own input counts.
  Task<> deliver(Seat& me) {
    if (!committee.contains(me.id())) {
      co_await me.next_round();
      const Relay heard = hear_relay(me, committee.members(), 0, 2);
      output = {output.wires, heard.numbers[1] == 1, heard.numbers[0]};
      co_return;
    }
    me.label(committee);
    const auto count = static_cast<std::uint32_t>(output.included_count);
    for (std::size_t guest = committee.size; guest < me.roster().size(); ++guest) {
      const bool counts = guest < circuit->input_widths.size() &&
                          result->commitments.at(PartyId(guest + 1)).second.included;
      me.send(SeatId(guest), encode(Relay{{}, {count, counts ? 1U : 0U}}));
    }
  }
};

}  // namespace

CommitteeTimetable::CommitteeTimetable(const Blocks& tools, const Committee& committee,
                                       Domain domain, std::size_t owners, Order prepared,
                                       std::size_t depth)
    : order(prepared),
      preparation(stock_rounds(tools, committee, order)),
      inputs(commit_prepared_rounds(tools, committee, owners, domain)),
      gates(depth * opening_rounds + 1) {}

CommitteeTimetable CommitteeTimetable::of(const Blocks& tools, const Committee& committee,
                                          const Circuit& circuit) {
  return {tools,
          committee,
          circuit.tested_domain(),
          circuit.input_widths.size(),
          order_for(committee, circuit.tested_domain(), circuit.input_wires(),
                    count_products(circuit), circuit.output_wires().size()),
          product_layers(circuit).size() - 1};
}

Task<> committee_mpc(Party& party, Toolbox& tools, const Circuit& circuit, const Roster& all,
                     Committee committee, CommitteeTimetable timetable, Values input,
                     PartyResult& result) {
  CommitteeSeat seat{&tools, &circuit, committee, &result};
  // A guest cannot tell when the committee has finished a stage, so then all wait out its bound.
  const auto sit = [&](Stage stage, Round rounds, const auto& role) {
    party.join({stage, 0}, &all, SeatId(party.id().value() - 1), role);
    return committee.size < all.size() ? party.until(party.now() + rounds) : party.until_idle();
  };
  co_await sit(Stage::preparation, timetable.preparation,
               [&](Seat& me) { return seat.prepare(me, timetable.order); });
  co_await sit(Stage::input, timetable.inputs, [&](Seat& me) { return seat.commit(me, input); });
  co_await sit(Stage::gate, timetable.gates, [&](Seat& me) { return seat.compute(me); });
  co_await sit(Stage::output, 1, [&](Seat& me) { return seat.open(me); });
  co_await sit(Stage::delivery, 1, [&](Seat& me) { return seat.deliver(me); });
  result.output = seat.output;
}

}  // namespace qmpc
