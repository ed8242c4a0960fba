#include "impl/sync/mpc.hpp"

#include <algorithm>

#include "impl/algebra/hash_tables.hpp"
#include "impl/sync/circuit_eval.hpp"
#include "impl/sync/input_commitment.hpp"
#include "impl/sync/output.hpp"

namespace qmpc {
namespace {

// What one party holds for all its quorums, and carries from step to step.
class Holdings {
 public:
  Holdings(const Plan& plan, PartyId me) : plan_(&plan), me_(me) {}

  // In Q_i for P_i's masks, in its own Q_i as their dealer, and in Q_u for r_u.
  [[nodiscard]] std::vector<Turn> mask_turns() const {
    std::vector<Turn> turns;
    for (const auto& [i, seat] : plan_->memberships(me_)) {
      if (i.value() <= plan_->owners()) turns.push_back({{Stage::input_mask, i.value()}, seat});
      for (const Plan::Duty& duty : plan_->duties(i)) {
        if (duty.place == 0) turns.push_back({{Stage::mask, plan_->number_of(duty.gate)}, seat});
      }
    }
    if (me_.value() <= plan_->owners())
      turns.push_back({{Stage::input_mask, me_.value()}, SeatId(plan_->committee().size)});
    return turns;
  }

  // Leaves the turns of the input stage.
  void keep_masks(std::vector<Turn>& turns) {
    for (Turn& turn : turns) {
      if (turn.instance.stage == Stage::mask) {
        wire(own_wire(turn)).mask = turn.held.shares.front();
        continue;
      }
      turn.instance.stage = Stage::input;
      const std::size_t width = plan_->circuit().input_widths[turn.instance.index - 1];
      for (std::size_t k = 0; k < width && is_member(turn); ++k)
        wire(input_wire(turn, k)).mask = turn.held.shares[k];
    }
    std::erase_if(turns, [](const Turn& turn) { return turn.instance.stage == Stage::mask; });
    turns.shrink_to_fit();
  }

  // Layer by layer.
  [[nodiscard]] std::vector<Turn> gadget_turns() {
    std::vector<Turn> turns;
    for (const auto& [i, seat] : plan_->memberships(me_)) {
      for (const Plan::Duty& duty : plan_->duties(i)) {
        turns.push_back({{Stage::preparation, plan_->number_of(duty.gate)},
                         SeatId(duty.place * plan_->committee().size + seat.value())});
        turns.back().held.shares = {wire(own_wire(turns.back())).mask};
      }
    }
    std::ranges::stable_sort(turns, {}, [this](const Turn& turn) { return layer_of(turn); });
    turns.shrink_to_fit();
    return turns;
  }

  void add_input(std::vector<Turn>& turns, const Values& input) const {
    for (Turn& turn : turns) {
      if (!is_member(turn))
        turn.held.values.insert(turn.held.values.end(), input.begin(), input.end());
    }
  }

  void keep_inputs(std::vector<Turn> turns, PartyResult& result) {
    for (const Turn& turn : turns) {
      if (!is_member(turn)) continue;
      const auto& [included, wires] = record_input(turn, result);
      for (std::size_t k = 0; k < wires.size(); ++k)
        wire(input_wire(turn, k)) = {wires[k].mask, wires[k].masked, included};
    }
  }

  // Takes the layer's turns off the front of the prepared ones.
  [[nodiscard]] std::vector<Turn> layer_turns(std::size_t layer, std::span<Turn>& prepared) {
    std::vector<Turn> turns;
    for (; !prepared.empty() && layer_of(prepared.front()) == layer;
         prepared = prepared.subspan(1)) {
      Turn& turn = turns.emplace_back(std::move(prepared.front()));
      turn.instance.stage = Stage::gate;
      if (const Wire& own = wire(own_wire(turn)); own.counts) turn.held.values = {own.masked};
    }
    return turns;
  }

  void keep_gates(const std::vector<Turn>& turns) {
    for (const Turn& turn : turns) {
      if (!is_member(turn)) continue;
      Wire& own = wire(own_wire(turn));
      own = {own.mask, turn.held.values.front(), true};
    }
  }

  [[nodiscard]] Evaluated evaluated(const PartyResult& result) {
    Evaluated known = Evaluated::after(result);
    for (const WireId output : plan_->output_wires()) {
      if (const auto found = wires_.find(output.value()); found != wires_.end())
        known.wires[output] = {found->second.masked, found->second.mask};
    }
    wires_ = decltype(wires_)();
    return known;
  }

 private:
  struct Wire {
    Share mask;
    Element masked;
    bool counts = false;  // It has a value, and is no input that was left out.
  };

  Wire& wire(WireId id) { return wires_[id.value()]; }
  [[nodiscard]] bool is_member(const Turn& turn) const {
    return plan_->committee().contains(turn.seat);
  }
  [[nodiscard]] std::size_t gate_of(const Turn& turn) const {
    return plan_->circuit().gates.size() - turn.instance.index;
  }
  [[nodiscard]] std::size_t layer_of(const Turn& turn) const {
    return plan_->layer_of(gate_of(turn));
  }
  // That of the seat's quorum in a gadget.
  [[nodiscard]] WireId own_wire(const Turn& turn) const {
    const std::size_t place = turn.seat.value() / plan_->committee().size;
    return place == 0 ? plan_->wire_of(gate_of(turn))
                      : plan_->circuit().gates[gate_of(turn)].child(place - 1);
  }
  [[nodiscard]] WireId input_wire(const Turn& turn, std::size_t k) const {
    return WireId(plan_->first_input_wire(PartyId(turn.instance.index)).value() + k);
  }

  const Plan* plan_;
  PartyId me_;
  HashMap<std::size_t, Wire> wires_;
};

}  // namespace

Schedule Schedule::of(const Plan& plan, const Toolbox& tools) {
  const Circuit& circuit = plan.circuit();
  InputStage widest{
      plan.committee(), {{SeatId(0), 1}}, circuit.tested_domain(), plan.method().cmpc};
  for (const std::size_t width : circuit.input_widths)
    widest.owners[0].secrets = std::max(widest.owners[0].secrets, width);
  Schedule schedule{.masks = input_mask_rounds(tools, widest),
                    .inputs = input_rounds(tools, plan.committee(), circuit.tested_domain()),
                    .layer = finishing_rounds(tools)};
  for (std::size_t g = 0; g < circuit.gates.size(); ++g) {
    schedule.preparation =
        std::max(schedule.preparation, preparation_rounds(tools, plan.gadget(g)));
    schedule.layers = std::max(schedule.layers, plan.layer_of(g) + 1);
  }
  return schedule;
}

Task<> sync_mpc(Venue& venue, PartyId me, const Plan& plan, const Schedule& schedule, Values input,
                PartyResult& result) {
  Holdings holdings(plan, me);

  // Offline, for all wires at once: step 2(b), and step 1 of Protocol 2.
  std::vector<Turn> turns = holdings.mask_turns();
  co_await venue.play(schedule.masks, turns);
  holdings.keep_masks(turns);

  // Offline, for all gates at once: step 2 of Protocol 2, as far as the masks take it.
  std::vector<Turn> gadgets = holdings.gadget_turns();
  co_await venue.play(schedule.preparation, gadgets);

  // 2. Input commitment.
  holdings.add_input(turns, input);
  co_await venue.play(schedule.inputs, turns);
  holdings.keep_inputs(std::move(turns), result);

  // 3. Circuit evaluation.
  std::span<Turn> prepared(gadgets);
  for (std::size_t layer = 0; layer < schedule.layers; ++layer) {
    turns = holdings.layer_turns(layer, prepared);
    co_await venue.play(schedule.layer, turns);
    holdings.keep_gates(turns);
  }
  gadgets = std::vector<Turn>();

  // 4 and 5. Output reconstruction and propagation.
  const Evaluated evaluated = holdings.evaluated(result);
  result.output = co_await output_stage(venue, me, plan, evaluated);
}

}  // namespace qmpc
