#include "impl/sync/linear/placed_mpc.hpp"

#include "impl/sync/linear/inputs.hpp"
#include "impl/sync/output.hpp"
#include "impl/sync/quorum_tree.hpp"

namespace qmpc {
namespace {

// What a party holds in one of its quorums.
struct Workbench {
  QuorumId quorum;
  SeatId seat;
  const Placement::Part* part;
  Stock stock;
  std::vector<Share> wires;

  [[nodiscard]] Turn turn(InstanceId instance, std::vector<Share> shares) const {
    return {instance, seat, {{}, std::move(shares), stock.crew.dismissed()}};
  }
  [[nodiscard]] const Placement::Step* step(std::size_t number) const {
    const auto found = part->steps.find(number);
    return found == part->steps.end() ? nullptr : &found->second;
  }

  // Its products, then what it sends, and then what it is sent.
  void add_turns(const Plan& plan, const Placement::Step& due, std::vector<Turn>& turns) {
    if (!due.gates.products.empty()) {
      turns.push_back(turn({Stage::gate, quorum.value()},
                           stock.to_multiply(factors_of(part->circuit, due.gates, wires))));
    }
    for (const std::size_t number : due.outgoing) {
      std::vector<Share> shares;
      for (const WireId wire : plan.placement().moves()[number].sources)
        shares.push_back(wires[wire.value()]);
      turns.push_back(turn({Stage::move, number}, stock.to_move(shares)));
    }
    for (const std::size_t number : due.incoming)
      turns.push_back({{Stage::move, number}, listening(plan, seat)});
  }

  // Takes those turns off the front.
  void keep(const Plan& plan, const Field& field, const Placement::Step& due,
            std::span<const Turn>& turns) {
    const auto next = [&]() -> const std::vector<Share>& {
      return std::exchange(turns, turns.subspan(1)).front().held.shares;
    };
    const std::vector<Share> products = due.gates.products.empty() ? std::vector<Share>() : next();
    turns = turns.subspan(due.outgoing.size());
    for (const std::size_t number : due.incoming) {
      const std::vector<Share>& shares = next();
      const std::vector<WireId>& targets = plan.placement().moves()[number].targets;
      for (std::size_t k = 0; k < targets.size(); ++k) wires[targets[k].value()] = shares[k];
    }
    finish_layer(field, part->circuit, due.gates, products, wires);
  }
};

Task<std::vector<Workbench>> prepare_quorums(Venue& venue, PartyId me, const Plan& plan,
                                             Round rounds) {
  std::vector<Turn> turns;
  for (const auto& [i, seat] : plan.memberships(me))
    turns.push_back({{Stage::preparation, i.value()}, seat});
  co_await venue.play(rounds, turns);
  std::vector<Workbench> benches;
  for (Turn& turn : turns) {
    const QuorumId i(turn.instance.index);
    const Placement::Part& part = plan.placement().part(i);
    const std::vector<Share>& all = turn.held.shares;
    const auto randoms = all.end() - static_cast<std::ptrdiff_t>(order_of(plan, i).randoms);
    benches.push_back(
        {i,
         turn.seat,
         &part,
         {Crew(plan.committee(), turn.held.numbers), {all.begin(), randoms}, {randoms, all.end()}},
         std::vector<Share>(part.circuit.wires())});
  }
  co_return benches;
}

Task<> commit_in_quorums(Venue& venue, PartyId me, const Plan& plan, Round rounds,
                         const Field& field, Values input, std::vector<Workbench>& benches,
                         PartyResult& result) {
  std::vector<Turn> turns;
  std::vector<Workbench*> owners;
  for (Workbench& bench : benches) {
    const std::size_t width = bench.part->circuit.input_wires();
    if (width == 0) continue;
    owners.push_back(&bench);
    turns.push_back(bench.turn({Stage::input, bench.quorum.value()},
                               bench.stock.to_commit(width, plan.circuit().tested_domain())));
  }
  if (me.value() <= plan.owners())
    turns.push_back({{Stage::input, me.value()}, listening(plan, SeatId(0)), {std::move(input)}});
  co_await venue.play(rounds, turns);
  for (std::size_t b = 0; b < owners.size(); ++b) {
    const std::vector<MaskedShare>& wires = record_input(turns[b], result).wires;
    for (std::size_t k = 0; k < wires.size(); ++k) owners[b]->wires[k] = wires[k].unmasked(field);
  }
}

// A sharing of y is a wire whose masked value is 0 and whose mask is -y.
Evaluated as_masked(const Field& field, const std::vector<Workbench>& benches,
                    const PartyResult& result) {
  Evaluated known = Evaluated::after(result);
  for (const Workbench& bench : benches) {
    for (const auto& [wire, local] : bench.part->outputs)
      known.wires[wire] = {{}, {field.negate(bench.wires[local.value()].value)}};
  }
  return known;
}

}  // namespace

Order order_of(const Plan& plan, QuorumId i) {
  const Placement::Part& part = plan.placement().part(i);
  return order_for(plan.committee(), plan.circuit().tested_domain(), part.circuit.input_wires(),
                   part.products, part.moved);
}

Schedule placed_schedule(const Plan& plan, const Toolbox& tools) {
  Schedule schedule{
      .inputs = commit_prepared_rounds(tools, plan.committee(), 1, plan.circuit().tested_domain())};
  for (std::size_t i = 1; i <= plan.parties(); ++i) {
    schedule.preparation = std::max(
        schedule.preparation, stock_rounds(tools, plan.committee(), order_of(plan, QuorumId(i))));
  }
  return schedule;
}

Task<> placed_mpc(Venue& venue, PartyId me, const Plan& plan, const Schedule& schedule,
                  const Field& field, Values input, PartyResult& result) {
  std::vector<Workbench> benches = co_await prepare_quorums(venue, me, plan, schedule.preparation);
  co_await commit_in_quorums(venue, me, plan, schedule.inputs, field, std::move(input), benches,
                             result);
  for (const std::size_t number : plan.placement().steps()) {
    std::vector<Turn> turns;
    for (Workbench& bench : benches) {
      if (const Placement::Step* due = bench.step(number)) bench.add_turns(plan, *due, turns);
    }
    if (number > 0) co_await venue.play(Placement::moves_in(number) ? 1 : opening_rounds, turns);
    std::span<const Turn> played(turns);
    for (Workbench& bench : benches) {
      if (const Placement::Step* due = bench.step(number)) bench.keep(plan, field, *due, played);
    }
  }
  const Evaluated evaluated = as_masked(field, benches, result);
  benches = std::vector<Workbench>();
  result.output = co_await output_stage(venue, me, plan, evaluated);
}

Task<Held> play_placed_role(Seat& me, Toolbox& tools, const Plan& plan, Held given) {
  const Committee& quorum = plan.committee();
  const std::size_t index = me.instance().index;
  const Crew crew(quorum, std::move(given.numbers));
  Held held;
  if (me.instance().stage == Stage::preparation) {
    Stock stock = co_await prepare_stock(me, tools, quorum, order_of(plan, QuorumId(index)));
    held = {{}, std::move(stock.triples), stock.crew.dismissed()};
    held.shares.insert(held.shares.end(), stock.randoms.begin(), stock.randoms.end());
  } else if (me.instance().stage == Stage::input) {
    const auto stage = InputStage::of_owner(quorum, plan.circuit(), index, Cmpc::linear);
    held = as_held(co_await commit_prepared(me, tools, stage, crew, std::move(given.shares),
                                            std::move(given.values)));
  } else if (me.instance().stage == Stage::gate) {
    held.shares = co_await multiply_prepared(me, crew, std::move(given.shares));
  } else if (quorum.contains(me.id())) {
    move_to(me, crew, SeatId(quorum.size), given.shares);
  } else {
    held.shares = co_await hear_moved(me, quorum, plan.placement().moves()[index].targets.size());
  }
  co_return held;
}

}  // namespace qmpc
