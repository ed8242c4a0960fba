#include "properties/costs/model.hpp"

#include <bit>

#include "properties/costs/busiest.hpp"
#include "properties/costs/stages.hpp"

namespace qmpc {

namespace {

std::size_t overlap(SeatRange a, SeatRange b) {
  const std::size_t first = std::max(a.first, b.first);
  return std::max(first, std::min(a.first + a.count, b.first + b.count)) - first;
}

// The busiest seat is one at which some range of seats begins or ends.
Costs predict_whole(const Profile& profile, std::size_t n, const Design& design, Conduct conduct) {
  std::vector<WholeStage> stages = whole_stages(profile, n, design, conduct);
  std::ranges::sort(stages, {}, &WholeStage::stage);
  std::map<std::size_t, Figures> totals;
  const auto consider = [&](SeatRange range) {
    for (const std::size_t seat : {range.first, range.first + range.count}) {
      if (seat < n) totals[seat];
    }
  };
  for (const WholeStage& each : stages) {
    for (const Bill::Flow& flow : each.bill.flows()) {
      consider(flow.from);
      consider(flow.to);
    }
    for (const Bill::Work& work : each.bill.work()) consider(work.seats);
  }

  Costs costs{{{}, {}, Figures()}};
  for (const auto& [stage, bill, start] : stages) {
    StageCost cost{stage, {}, Figures(), start + bill.last_arrival()};
    cost.mean.add(expected_total(bill, n, n), 1 / real(n));
    for (auto& [seat, total] : totals) {
      const Figures own = seat_figures(bill, SeatId(seat));
      cost.max->raise_to(own);
      total.add(own);
    }
    costs.front().mean.add(cost.mean);
    costs.front().latency = std::max(costs.front().latency, cost.latency);
    if (!bill.flows().empty()) costs.push_back(cost);
  }
  for (const auto& [seat, total] : totals) costs.front().max->raise_to(total);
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

Figures seat_figures(const Bill& bill, SeatId seat) {
  Figures own;
  for (const auto& [from, to, each] : bill.flows()) {
    if (from.contains(seat)) own.add(each, real(to.count - (to.contains(seat) ? 1 : 0)));
  }
  for (const Bill::Work& work : bill.work())
    own.operations += work.seats.contains(seat) ? work.operations : 0;
  return own;
}

Figures expected_total(const Bill& bill, std::size_t n, std::size_t q) {
  const auto times = [](std::size_t a, std::size_t b) { return real(a) * real(b); };
  Figures total;
  for (const auto& [from, to, each] : bill.flows()) {
    double within = 0;
    for (std::size_t first = 0; first < std::min(from.first + from.count, to.first + to.count);
         first += q)
      within += times(overlap(from, {first, q}), overlap(to, {first, q}));
    const double across = times(from.count, to.count) - within;
    total.add(each, within - real(overlap(from, to)) + across * (1 - 1 / real(n)));
  }
  for (const Bill::Work& work : bill.work())
    total.operations += real(work.seats.count) * work.operations;
  return total;
}

Costs costs_of(const Meter& meter, const PartySet& corrupt, Round latency) {
  const auto of = [](std::optional<Stage> stage, const Cost& c) {
    return StageCost{stage,
                     {c.elements_mean, c.bytes_mean, c.messages_mean, c.operations_mean},
                     Figures{real(c.elements_max), real(c.bytes_max), real(c.messages_max),
                             real(c.operations_max)},
                     c.latency};
  };
  Costs costs{of({}, meter.cost(corrupt, latency))};
  for (const Stage stage : meter.stages()) costs.push_back(of(stage, meter.cost(corrupt, stage)));
  return costs;
}

std::vector<Instances> instances_of(const Profile& profile, std::size_t n, std::size_t q,
                                    const Design& design, Conduct conduct) {
  std::vector<Instances> all;
  const auto add = [&](Stage stage, const Bill& bill, std::size_t count) {
    all.push_back({stage, bill, count});
  };
  if (!in_quorums(design.seating)) {
    for (const WholeStage& each : whole_stages(profile, n, design, conduct))
      add(each.stage, each.bill, 1);
    return all;
  }
  const Committee quorum = Committee::of_quorum(q);
  for (const auto& [owners, count] : owners_by_quorum(profile)) {
    for (const auto& [stage, bill] : owner_bills(quorum, design, owners, profile.domain, conduct))
      add(stage, bill, count);
  }
  const Placed& placed = profile.placed;
  for (const auto& [load, count] : placed.quorums)
    add(Stage::preparation, Bill(conduct).stock(quorum, order_of(quorum, profile.domain, load)),
        count);
  for (const auto& [size, count] : placed.products)
    add(Stage::gate, Bill(conduct).multiply_prepared(quorum, size), count);
  for (const auto& [size, count] : placed.moves)
    add(Stage::move, Bill(conduct).move(quorum, q, size), count);
  for (const auto& [size, count] : placed.outputs)
    add(Stage::move, Bill(conduct).move(quorum, 0, size), count);
  for (const auto& [kind, count] : profile.gadgets) {
    for (const auto& [stage, bill] : gate_bills(quorum, design, kind, conduct))
      add(stage, bill, count);
  }
  const std::size_t quorums = design.quorum_count(n);
  const std::size_t outputs = profile.output_wires();
  const bool few = in_few_quorums(design.seating);
  for_each_subtree(few ? quorums : profile.owners(), [&](std::size_t size, std::size_t count) {
    add(Stage::count,
        Bill().relay(q, q, few ? outputs : 0, {few ? size * (profile.owners() / quorums) : size}),
        count);
  });
  for (const std::size_t wires : profile.outputs) {
    add(Stage::output, Bill().open(quorum, real(wires)), 1);
    if (!few) add(Stage::report, Bill().relay(q, q, wires, {}), 1);
  }
  add(Stage::propagation, Bill().relay(q, q, outputs, {profile.owners()}), quorums - 1);
  for (const auto& [clients, count] : evenly(n, quorums))
    add(Stage::delivery, Bill().relay(q, clients, outputs, {profile.owners(), 1}), count);
  return all;
}

Costs predict_costs(const Profile& profile, std::size_t n, std::size_t q, const Design& design,
                    Conduct conduct) {
  if (!in_quorums(design.seating)) return predict_whole(profile, n, design, conduct);
  const Committee quorum = Committee::of_quorum(q);
  std::map<Stage, Figures> means;
  const std::vector<Instances> instances = instances_of(profile, n, q, design, conduct);
  std::map<Stage, Figures> busiest = busiest_by_stage(instances, profile, n, q, design);
  for (const auto& [stage, bill, count] : instances)
    means[stage].add(expected_total(bill, n, q), real(count) / real(n));

  Costs costs{{{}, {}, Figures()}};
  for (const auto& [stage, end] : stage_ends(profile, n, quorum, design)) {
    costs.push_back({stage, means[stage], busiest[stage], end});
    costs.front().mean.add(means[stage]);
    costs.front().max->add(busiest[stage]);
    costs.front().latency = std::max(costs.front().latency, end);
  }
  return costs;
}

}  // namespace qmpc
