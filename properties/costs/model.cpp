#include "properties/costs/model.hpp"

#include <bit>

#include "impl/sync/circuit_eval.hpp"
#include "impl/sync/input_commitment.hpp"

namespace qmpc {

namespace {

std::size_t overlap(SeatRange a, SeatRange b) {
  const std::size_t first = std::max(a.first, b.first);
  return std::max(first, std::min(a.first + a.count, b.first + b.count)) - first;
}

// The nodes at or below Q_i in the binary tree of Q_1 ... Q_last.
std::size_t subtree_size(std::size_t i, std::size_t last) {
  std::size_t size = 0;
  for (std::size_t width = 1; i <= last; i *= 2, width *= 2) size += std::min(width, last - i + 1);
  return size;
}

Bill flat_bill(Stage stage, const Committee& all, const Census& census, Conduct conduct) {
  if (stage == Stage::gate) return Bill(conduct).flat_gates(all, census);
  return Bill(conduct)
      .input_masks(all, 0, census.inputs, census.domain)
      .inputs(all, 0, census.inputs, census.domain);
}

// The instances of one owner, and those of one gate.
using Bills = std::map<Stage, Bill>;

Bills owner_bills(const Committee& quorum, std::size_t width, Domain domain, Conduct conduct) {
  const Bill::Owners owner{{1, width}};
  return {{Stage::input_mask, Bill(conduct).input_masks(quorum, quorum.size, owner, domain)},
          {Stage::input, Bill(conduct).inputs(quorum, quorum.size, owner, domain)}};
}

Bills gate_bills(const Committee& quorum, Seating seating, GateKind kind, Conduct conduct) {
  Bills bills{{Stage::mask, Bill(conduct).gen_rand(quorum)},
              {Stage::gate, Bill(conduct).gate(quorum, seating, kind)}};
  if (kind.children > 0)
    bills[Stage::preparation] = Bill(conduct).preparation(quorum, seating, kind);
  return bills;
}

// When each stage's last message arrives. Every step takes the time that it might need.
std::map<Stage, Round> stage_ends(const Census& census, std::size_t n, const Committee& quorum,
                                  Seating seating) {
  const Toolbox tools;
  std::map<Stage, Round> ends;
  if (seating == Seating::flat) {
    const Bill input = flat_bill(Stage::input, quorum, census, Conduct::honest);
    ends[Stage::input] = input.last_arrival();
    ends[Stage::gate] = input.rounds() + Bill().flat_gates(quorum, census).rounds();
    return ends;
  }

  Round preparation = 0;
  for (const auto& [kind, count] : census.gadgets)
    preparation =
        std::max(preparation, preparation_rounds(tools, gadget_of(quorum, seating, kind)));
  std::map<Stage, Round> starts{
      {Stage::preparation, input_mask_rounds(tools, quorum, census.domain)}};
  starts[Stage::input] = starts[Stage::preparation] + preparation;
  Round now = starts[Stage::input] + input_rounds(tools, quorum, census.domain) +
              census.layers * finishing_rounds(tools);
  starts[Stage::gate] = now - finishing_rounds(tools);
  const auto extend = [&](const Bills& bills) {
    for (const auto& [stage, bill] : bills)
      ends[stage] = std::max(ends[stage], starts[stage] + bill.last_arrival());
  };
  if (census.owners() > 0) extend(owner_bills(quorum, 1, census.domain, Conduct::honest));
  for (const auto& [kind, count] : census.gadgets)
    extend(gate_bills(quorum, seating, kind, Conduct::honest));

  if (census.owners() > 1) ends[Stage::count] = now += Layout().depth_of(census.owners());
  ends[Stage::output] = ++now;
  ends[Stage::report] = ++now;
  ends[Stage::propagation] = now += Layout().depth_of(n);
  ends[Stage::delivery] = ++now;
  return ends;
}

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

void charge_quorums(Meter& meter, const Plan& plan, Seating seating, Conduct conduct) {
  const Committee& quorum = plan.committee();
  const std::size_t q = quorum.size;
  const std::size_t outputs = plan.output_wires().size();
  for (std::size_t number = 1; number <= plan.parties(); ++number) {
    const QuorumId i(number);
    const QuorumId parent(number / 2);
    if (number <= plan.owners()) {
      for (const auto& [stage, bill] : owner_bills(quorum, plan.circuit().input_widths[number - 1],
                                                   plan.circuit().domain, conduct))
        charge_seats(meter, stage, bill, plan.roster_with_party(i));
    }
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
  std::map<GateKind, Bills> bills;
  for (std::size_t g = 0; g < plan.circuit().gates.size(); ++g) {
    const GateKind kind = GateKind::of(plan.circuit().gates[g]);
    if (!bills.contains(kind)) bills[kind] = gate_bills(quorum, seating, kind, conduct);
    const Roster roster = plan.gadget_roster(g);
    for (const auto& [stage, bill] : bills[kind]) charge_seats(meter, stage, bill, roster);
  }
  for (const auto& [z, wires] : plan.outputs()) {
    charge_seats(meter, Stage::output, Bill().open(quorum, static_cast<double>(wires.size())),
                 plan.members(z));
    charge_seats(meter, Stage::report, Bill().relay(q, q, wires.size(), {}),
                 plan.roster({z, QuorumId(1)}));
  }
}

Figures seat_figures(const Bill& bill, SeatId seat) {
  Figures own;
  for (const auto& [from, to, each] : bill.flows()) {
    if (from.contains(seat))
      own.add(each, static_cast<double>(to.count - (to.contains(seat) ? 1 : 0)));
  }
  for (const Bill::Work& work : bill.work())
    own.operations += work.seats.contains(seat) ? work.operations : 0;
  return own;
}

// The busiest seat is the first of some run of owners.
Costs predict_flat(const Census& census, std::size_t n, Conduct conduct) {
  const Committee all = Committee::of_quorum(n);
  const std::map<Stage, Round> ends = stage_ends(census, n, all, Seating::flat);
  Costs costs{{{}, {}, Figures(), ends.at(Stage::gate)}};
  std::vector<Figures> totals(census.inputs.size() + 1);
  for (const auto& [stage, end] : ends) {
    const Bill bill = flat_bill(stage, all, census, conduct);
    StageCost& cost = costs.emplace_back(stage, Figures(), Figures(), end);
    cost.mean.add(expected_total(bill, n, n), 1 / static_cast<double>(n));
    for (std::size_t run = 0, seat = 0; run < totals.size(); ++run) {
      const Figures own = seat_figures(bill, SeatId(seat));
      cost.max->raise_to(own);
      totals[run].add(own);
      if (run < census.inputs.size()) seat += census.inputs[run].count;
    }
    costs.front().mean.add(cost.mean);
  }
  for (const Figures& total : totals) costs.front().max->raise_to(total);
  return costs;
}

// Calls `use` with the sizes of the subtrees of Q_2 ... Q_last, and how many have each. On a level
// they are full up to one that holds the last leaf, and a level shorter after it.
void for_each_subtree(std::size_t last, const auto& use) {
  for (std::size_t first = 2; first <= last; first *= 2) {
    const std::size_t split = last >> (std::bit_width(last) - std::bit_width(first));
    use(subtree_size(first, last), split - first);
    use(subtree_size(split, last), 1);
    use(subtree_size(split + 1, last), std::min(2 * first - 1, last) - split);
  }
}

}  // namespace

Figures expected_total(const Bill& bill, std::size_t n, std::size_t q) {
  const auto times = [](std::size_t a, std::size_t b) {
    return static_cast<double>(a) * static_cast<double>(b);
  };
  Figures total;
  for (const auto& [from, to, each] : bill.flows()) {
    double within = 0;
    for (std::size_t first = 0; first < from.first + from.count; first += q)
      within += times(overlap(from, {first, q}), overlap(to, {first, q}));
    const double across = times(from.count, to.count) - within;
    total.add(each, within - static_cast<double>(overlap(from, to)) +
                        across * (1 - 1 / static_cast<double>(n)));
  }
  for (const Bill::Work& work : bill.work())
    total.operations += static_cast<double>(work.seats.count) * work.operations;
  return total;
}

Costs costs_of(const Meter& meter, const PartySet& corrupt, Round latency) {
  const auto of = [](std::optional<Stage> stage, const Cost& c) {
    return StageCost{
        stage,
        {c.elements_mean, c.bytes_mean, c.messages_mean, c.operations_mean},
        Figures{static_cast<double>(c.elements_max), static_cast<double>(c.bytes_max),
                static_cast<double>(c.messages_max), static_cast<double>(c.operations_max)},
        c.latency};
  };
  Costs costs{of({}, meter.cost(corrupt, latency))};
  for (const Stage stage : meter.stages()) costs.push_back(of(stage, meter.cost(corrupt, stage)));
  return costs;
}

Meter predict_meter(const Circuit& circuit, std::size_t n, Seating seating, const Quorums& quorums,
                    Conduct conduct) {
  const Census census = Census::of(circuit, n);
  const Committee quorum =
      Committee::of_quorum(seating == Seating::flat ? n : quorums.front().size());
  Meter meter(n);
  if (seating == Seating::flat) {
    for (const Stage stage : {Stage::input, Stage::gate})
      charge_seats(meter, stage, flat_bill(stage, quorum, census, conduct), everybody(n));
  } else {
    charge_quorums(meter, Plan(circuit, quorums, seating), seating, conduct);
  }
  for (const auto& [stage, end] : stage_ends(census, n, quorum, seating)) meter.extend(stage, end);
  return meter;
}

std::vector<Instances> instances_of(const Census& census, std::size_t n, std::size_t q,
                                    Seating seating, Conduct conduct) {
  std::vector<Instances> all;
  const auto add = [&](Stage stage, const Bill& bill, std::size_t count) {
    all.push_back({stage, bill, count});
  };
  if (seating == Seating::flat) {
    for (const Stage stage : {Stage::input, Stage::gate})
      add(stage, flat_bill(stage, Committee::of_quorum(n), census, conduct), 1);
    return all;
  }
  const Committee quorum = Committee::of_quorum(q);
  for (const auto& [count, width] : census.inputs) {
    for (const auto& [stage, bill] : owner_bills(quorum, width, census.domain, conduct))
      add(stage, bill, count);
  }
  for (const auto& [kind, count] : census.gadgets) {
    for (const auto& [stage, bill] : gate_bills(quorum, seating, kind, conduct))
      add(stage, bill, count);
  }
  for_each_subtree(census.owners(), [&](std::size_t size, std::size_t count) {
    add(Stage::count, Bill().relay(q, q, 0, {size}), count);
  });
  for (const std::size_t wires : census.outputs) {
    add(Stage::output, Bill().open(quorum, static_cast<double>(wires)), 1);
    add(Stage::report, Bill().relay(q, q, wires, {}), 1);
  }
  add(Stage::propagation, Bill().relay(q, q, census.output_wires(), {census.owners()}), n - 1);
  add(Stage::delivery, Bill().relay(q, 1, census.output_wires(), {census.owners(), 1}), n);
  return all;
}

Costs predict_costs(const Census& census, std::size_t n, std::size_t q, Seating seating,
                    Conduct conduct) {
  if (seating == Seating::flat) return predict_flat(census, n, conduct);
  const Committee quorum = Committee::of_quorum(q);
  std::map<Stage, Figures> means;
  for (const auto& [stage, bill, count] : instances_of(census, n, q, seating, conduct))
    means[stage].add(expected_total(bill, n, q),
                     static_cast<double>(count) / static_cast<double>(n));

  Costs costs(1);
  for (const auto& [stage, end] : stage_ends(census, n, quorum, seating)) {
    costs.push_back({stage, means[stage], {}, end});
    costs.front().mean.add(means[stage]);
    costs.front().latency = std::max(costs.front().latency, end);
  }
  return costs;
}

}  // namespace qmpc
