// The part of the model that lays the quorums out, and charges each bill to its very parties.

#include "impl/extensions/setup.hpp"
#include "properties/costs/model.hpp"
#include "properties/costs/stages.hpp"
#include "runs/evaluation.hpp"

namespace qmpc {
namespace {

// What goes between two seats of one party is not sent.
void charge_seats(Meter& meter, Stage stage, const Bill& bill, const Roster& roster) {
  const auto whole = [](double figure) { return static_cast<std::uint64_t>(figure); };
  std::map<PartyId, std::vector<SeatId>> seats;
  for (std::size_t s = 0; s < roster.size(); ++s) seats[roster[s]].emplace_back(s);
  for (const auto& [party, own] : seats) {
    const auto among = [&mine = own](SeatRange range) {
      return static_cast<std::uint64_t>(
          std::ranges::count_if(mine, [&](SeatId s) { return range.contains(s); }));
    };
    Meter::Load& load = meter.at(stage, party);
    for (const auto& [from, to, each] : bill.flows()) {
      const std::uint64_t out = among(from) * (to.count - among(to));
      const std::uint64_t in = among(to) * (from.count - among(from));
      load += {out * whole(each.elements), out * whole(each.bytes), out * whole(each.messages),
               in * whole(each.messages)};
    }
    for (const Bill::Work& work : bill.work())
      load.operations += among(work.seats) * whole(work.operations);
  }
}

void charge_gadgets(Meter& meter, const Plan& plan, const Design& design, Conduct conduct) {
  std::map<GateKind, Bills> bills;
  for (std::size_t g = 0; g < plan.circuit().gates.size(); ++g) {
    const GateKind kind = GateKind::of(plan.circuit().gates[g]);
    if (!bills.contains(kind)) bills[kind] = gate_bills(plan.committee(), design, kind, conduct);
    const Roster roster = plan.gadget_roster(g);
    for (const auto& [stage, bill] : bills[kind]) charge_seats(meter, stage, bill, roster);
  }
}

void charge_placed(Meter& meter, const Plan& plan, const Placement& placement, Conduct conduct) {
  const Committee& quorum = plan.committee();
  for (std::size_t number = 1; number <= plan.quorums(); ++number) {
    const Placement::Part& part = placement.part(QuorumId(number));
    const Roster& members = plan.members(QuorumId(number));
    const Placed::Load load{part.circuit.input_wires(), part.products, part.moved};
    charge_seats(
        meter, Stage::preparation,
        Bill(conduct).stock(quorum, order_of(quorum, plan.circuit().tested_domain(), load)),
        members);
    for (const auto& [step, due] : part.steps) {
      if (const std::size_t count = due.gates.products.size(); count > 0)
        charge_seats(meter, Stage::gate, Bill(conduct).multiply_prepared(quorum, count), members);
    }
  }
  for (const Placement::Move& move : placement.moves()) {
    charge_seats(meter, Stage::move, Bill(conduct).move(quorum, quorum.size, move.sources.size()),
                 plan.roster({move.from, move.to}));
  }
}

void charge_inputs(Meter& meter, const Plan& plan, const Design& design, Conduct conduct) {
  const Clients clients{plan.parties(), plan.quorums()};
  for (std::size_t number = 1; number <= plan.quorums(); ++number) {
    const QuorumId i(number);
    const Bill::Owners owners = Profile::runs_of(plan.circuit(), clients.of(i, plan.owners()));
    if (owners.empty()) continue;
    for (const auto& [stage, bill] :
         owner_bills(plan.committee(), design, owners, plan.circuit().tested_domain(), conduct))
      charge_seats(meter, stage, bill, clients.roster(plan, i, plan.owners()));
  }
}

void charge_few_outputs(Meter& meter, const Plan& plan) {
  const std::size_t q = plan.committee().size;
  const std::size_t outputs = plan.output_wires().size();
  const Clients clients{plan.parties(), plan.quorums()};
  for (const auto& [z, wires] : plan.outputs())
    charge_seats(meter, Stage::output, Bill().open(plan.committee(), real(wires.size())),
                 plan.members(z));
  std::vector<std::size_t> owners_below(plan.quorums() + 1);
  for (std::size_t number = plan.quorums(); number >= 1; --number) {
    const QuorumId i(number);
    const QuorumId parent(number / 2);
    owners_below[number / 2] += owners_below[number] += clients.of(i, plan.owners()).size();
    charge_seats(meter, Stage::delivery,
                 Bill().relay(q, clients.of(i, plan.parties()).size(), outputs, {plan.owners(), 1}),
                 clients.roster(plan, i, plan.parties()));
    if (number == 1) continue;
    charge_seats(meter, Stage::count, Bill().relay(q, q, outputs, {owners_below[number]}),
                 plan.roster({i, parent}));
    charge_seats(meter, Stage::propagation, Bill().relay(q, q, outputs, {plan.owners()}),
                 plan.roster({parent, i}));
  }
}

void charge_outputs(Meter& meter, const Plan& plan) {
  const Committee& quorum = plan.committee();
  const std::size_t q = quorum.size;
  const std::size_t outputs = plan.output_wires().size();
  for (std::size_t number = 1; number <= plan.parties(); ++number) {
    const QuorumId i(number);
    const QuorumId parent(number / 2);
    charge_seats(meter, Stage::delivery, Bill().relay(q, 1, outputs, {plan.owners(), 1}),
                 plan.roster_with_party(i));
    if (number == 1) continue;
    charge_seats(meter, Stage::propagation, Bill().relay(q, q, outputs, {plan.owners()}),
                 plan.roster({parent, i}));
    if (number <= plan.owners())
      charge_seats(meter, Stage::count,
                   Bill().relay(q, q, 0, {subtree_size(number, plan.owners())}),
                   plan.roster({i, parent}));
  }

  for (const auto& [z, wires] : plan.outputs()) {
    charge_seats(meter, Stage::output, Bill().open(quorum, real(wires.size())), plan.members(z));
    charge_seats(meter, Stage::report, Bill().relay(q, q, wires.size(), {}),
                 plan.roster({z, QuorumId(1)}));
  }
}

}  // namespace

Meter predict_meter(const Circuit& circuit, std::size_t n, const Design& design,
                    const Quorums& quorums, Conduct conduct) {
  const Profile profile = Profile::of(circuit, n, design);
  Meter meter(n);
  if (!in_quorums(design.seating)) {
    for (const auto& [stage, bill, start] : whole_stages(profile, n, design, conduct)) {
      if (bill.flows().empty() && expected_total(bill, n, n).operations == 0) continue;
      charge_seats(meter, stage, bill, everybody(n));
      if (!bill.flows().empty()) meter.extend(stage, start + bill.last_arrival());
    }
    return meter;
  }
  const MpcSetup setup(circuit, n, 0, Network::sync, design, quorums, Blocks());
  const Plan& plan = *setup.plan();
  charge_inputs(meter, plan, design, conduct);
  (in_few_quorums(design.seating) ? charge_few_outputs : charge_outputs)(meter, plan);
  if (design.places_gates()) {
    charge_placed(meter, plan, Placement(circuit, {n, plan.quorums()}), conduct);
  } else {
    charge_gadgets(meter, plan, design, conduct);
  }
  for (const auto& [stage, end] : stage_ends(profile, n, plan.committee(), design))
    meter.extend(stage, end);
  return meter;
}

Scenario all_honest(Scenario s) {
  s.conditions.corrupt.clear();
  s.conditions.attack.clear();
  s.conditions.prime = default_prime;
  return s;
}

bool fits_the_model(const Scenario& s, const Layout& layout) {
  const std::size_t n = s.conditions.n;
  RunReport run = evaluate(s, {.layout = layout}).report;
  const Meter model = predict_meter(s.circuit, n, s.design(), s.quorums());
  // There the model only bounds when these stages end.
  for (const Stage stage : {Stage::mask, Stage::preparation, Stage::gate}) {
    if (s.schedule == Schedule::printed) run.meter.extend(stage, model.cost({}, stage).latency);
  }
  return run.meter == model &&
         run.cost.latency ==
             predict_costs(Profile::of(s.circuit, n, s.design()), n, s.quorum_size, s.design())
                 .front()
                 .latency;
}

}  // namespace qmpc
