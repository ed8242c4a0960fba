#include "impl/extensions/linear/placed_mpc.hpp"

#include "impl/extensions/linear/inputs.hpp"

namespace qmpc {

namespace {

Order order_of(const Plan& plan, const Placement::Part& part) {
  return order_for(plan.committee(), plan.circuit().tested_domain(), part.circuit.input_wires(),
                   part.products, part.moved);
}

Task<std::vector<Share>> send_moved(Seat& me, const Crew& crew, std::vector<Share> prepared) {
  move_to(me, crew, SeatId(crew.committee().size), prepared);
  co_return std::vector<Share>();
}

// What a party holds as a member of one quorum.
struct PlacedMember {
  QuorumId quorum;
  SeatId seat;
  const Placement::Part* part;
  Stock stock;
  std::vector<Share> wires = std::vector<Share>(part->circuit.wires());
  std::vector<Commitment> input{};
  // The results of the step in progress: its products, and the wires of each incoming move.
  std::vector<Share> products{};
  std::vector<std::vector<Share>> arrived{};

  void begin(Participant& party, const Plan& plan, const Placement& placement,
             const Placement::Step& step) {
    if (!step.gates.products.empty()) {
      party.join({Stage::gate, quorum.value()}, plan.members(quorum), seat, &products,
                 [this, prepared = stock.to_multiply(factors_of(part->circuit, step.gates, wires))](
                     Seat& me, Toolbox&) mutable {
                   return multiply_prepared(me, stock.crew, std::move(prepared));
                 });
    }
    for (const std::size_t number : step.outgoing) {
      const Placement::Move& move = placement.moves()[number];
      std::vector<Share> shares;
      shares.reserve(move.sources.size());
      for (const WireId wire : move.sources) shares.push_back(wires[wire.value()]);
      party.join({Stage::move, number}, plan.roster({move.from, move.to}), seat, nullptr,
                 [this, prepared = stock.to_move(shares)](Seat& me, Toolbox&) mutable {
                   return send_moved(me, stock.crew, std::move(prepared));
                 });
    }
    arrived.resize(step.incoming.size());
    for (std::size_t k = 0; k < arrived.size(); ++k) {
      const Placement::Move& move = placement.moves()[step.incoming[k]];
      party.join({Stage::move, step.incoming[k]}, plan.roster({move.from, move.to}),
                 plan.guest_seat(seat), &arrived[k], [&plan, &move](Seat& me, Toolbox&) {
                   return hear_moved(me, plan.committee(), move.targets.size());
                 });
    }
  }

  void end(const Field& field, const Placement& placement, const Placement::Step& step) {
    for (std::size_t k = 0; k < arrived.size(); ++k) {
      const std::vector<WireId>& targets = placement.moves()[step.incoming[k]].targets;
      for (std::size_t j = 0; j < targets.size(); ++j) wires[targets[j].value()] = arrived[k][j];
    }
    arrived.clear();
    finish_layer(field, part->circuit, step.gates, std::exchange(products, {}), wires);
  }
};

Clients clients_of(const Plan& plan) { return {plan.parties(), plan.quorums()}; }

// The owners sit after the members.
InputStage stage_of_clients(const Plan& plan, const Roster& owners, SeatId first) {
  InputStage stage{plan.committee(), {}, plan.circuit().tested_domain()};
  for (const PartyId owner : owners) {
    const std::size_t i = owner.value() - 1;
    stage.owners.push_back(
        {SeatId(first.value() + stage.owners.size()), plan.circuit().input_widths[i]});
    std::ranges::copy(plan.circuit().untested_wires(i), std::back_inserter(stage.untested));
  }
  return stage;
}

Task<> commit_placed(Participant& party, const Plan& plan, Round rounds,
                     std::vector<PlacedMember>& members, Values input) {
  const Clients clients = clients_of(plan);
  const auto join = [&](QuorumId i, SeatId seat, const InputStage& stage,
                        std::vector<Commitment>* result, const Crew& crew,
                        const std::vector<Share>& prepared, const Values& x) {
    party.join({Stage::input, i.value()}, clients.roster(plan, i, plan.owners()), seat, result,
               [stage, &crew, prepared, x](Seat& me, Toolbox& tools) {
                 return commit_prepared(me, tools, stage, crew, prepared, x);
               });
  };
  for (PlacedMember& own : members) {
    if (const std::size_t width = own.part->circuit.input_wires(); width > 0)
      join(own.quorum, own.seat,
           stage_of_clients(plan, clients.of(own.quorum, plan.owners()), plan.guest_seat()),
           &own.input, own.stock.crew, own.stock.to_commit(width, plan.circuit().tested_domain()),
           {});
  }
  // An owner needs to know of no other.
  const Crew unknown(plan.committee());
  if (party.id().value() <= plan.owners()) {
    const SeatId seat = clients.seat(plan, party.id());
    join(clients.quorum_of(party.id()), seat, stage_of_clients(plan, {party.id()}, seat), nullptr,
         unknown, {}, input);
  }
  co_await party.wait(rounds);
}

}  // namespace

Timetable placed_timetable(const Plan& plan, const Placement& placement, const Blocks& tools) {
  // Q_1 has as many owners as any.
  const std::size_t owners = clients_of(plan).of(QuorumId(1), plan.owners()).size();
  Timetable rounds{.inputs = commit_prepared_rounds(tools, plan.committee(), owners,
                                                    plan.circuit().tested_domain())};
  for (const Placement::Part& part : placement.parts())
    rounds.preparation =
        std::max(rounds.preparation, stock_rounds(tools, plan.committee(), order_of(plan, part)));
  return rounds;
}

Task<Holdings> placed_mpc(Participant& party, const Plan& plan, const Placement& placement,
                          const Timetable& rounds, const Field& field, Values input,
                          PartyResult& result) {
  std::vector<PlacedMember> members;
  for (const auto& [i, seat] : plan.memberships(party.id()))
    members.push_back({i, seat, &placement.part(i), {Crew(plan.committee())}});
  for (PlacedMember& own : members) {
    party.join({Stage::preparation, own.quorum.value()}, plan.members(own.quorum), own.seat,
               &own.stock, [&plan, &own](Seat& me, Toolbox& tools) {
                 return prepare_stock(me, tools, plan.committee(), order_of(plan, *own.part));
               });
  }
  co_await party.wait(rounds.preparation);

  co_await commit_placed(party, plan, rounds.inputs, members, std::move(input));
  Holdings held;
  for (PlacedMember& own : members) {
    const Roster owners = clients_of(plan).of(own.quorum, plan.owners());
    auto owner = owners.begin();
    std::size_t wire = 0;
    for (const Commitment& commitment : std::exchange(own.input, {})) {
      result.commitments[*owner++] = {own.seat, commitment};
      if (commitment.included) held.accepted.insert(own.quorum);
      for (const MaskedShare& share : commitment.wires) own.wires[wire++] = share.unmasked(field);
    }
  }

  for (const std::size_t number : placement.steps()) {
    for (PlacedMember& own : members) {
      if (own.part->steps.contains(number))
        own.begin(party, plan, placement, own.part->steps.at(number));
    }
    if (number > 0) co_await party.wait(Placement::moves_in(number) ? 1 : opening_rounds);
    for (PlacedMember& own : members) {
      if (own.part->steps.contains(number)) own.end(field, placement, own.part->steps.at(number));
    }
  }
  for (const PlacedMember& own : members) {
    for (const auto& [wire, local] : own.part->outputs)
      held.wires[wire] = MaskedShare::of(field, own.wires[local.value()]);
  }
  co_return held;
}

}  // namespace qmpc
