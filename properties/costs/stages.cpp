#include "properties/costs/stages.hpp"

#include "impl/extensions/baselines/committee_mpc.hpp"
#include "impl/extensions/linear/inputs.hpp"
#include "impl/paper/layout.hpp"
#include "impl/paper/sync/circuit_eval.hpp"
#include "impl/paper/sync/input_commitment.hpp"

namespace qmpc {
namespace {

void extend(Ends& ends, Ends& starts, const Bills& bills) {
  for (const auto& [stage, bill] : bills)
    ends[stage] = std::max(ends[stage], starts[stage] + bill.last_arrival());
}

// Both fill in the stages up to the last gate, and give the round after. Every step takes the time
// that it might need.
Round gadget_ends(const Profile& profile, const Committee& quorum, const Design& design,
                  Ends& ends) {
  const Blocks tools(evaluator_of(design.cmpc));
  Round preparation = 0;
  for (const auto& [kind, count] : profile.gadgets)
    preparation =
        std::max(preparation, preparation_rounds(tools, gadget_of(quorum, design.seating, kind)));
  InputStage widest{quorum, {{SeatId(0), 1}}, profile.domain};
  for (const auto& [count, width, untested] : profile.inputs)
    widest.owners[0].secrets = std::max(widest.owners[0].secrets, width);
  // The round in which the last instance of each stage starts.
  Ends starts;
  Round now = input_mask_rounds(tools, widest);
  Round layer = finishing_rounds(tools);
  if (design.schedule == Schedule::pipelined) {
    starts[Stage::preparation] = std::exchange(now, now + preparation);
  } else {
    layer += tools.vss_rounds(quorum) + preparation;
  }
  starts[Stage::input] = now;
  now += input_rounds(tools, widest) + profile.layers * layer;
  starts[Stage::gate] = now - finishing_rounds(tools);
  if (design.schedule == Schedule::printed) {
    starts[Stage::mask] = now - layer;
    starts[Stage::preparation] = starts[Stage::gate] - preparation;
  }
  for (const auto& [owners, count] : owners_by_quorum(profile))
    extend(ends, starts, owner_bills(quorum, design, owners, profile.domain, Conduct::honest));
  for (const auto& [kind, count] : profile.gadgets)
    extend(ends, starts, gate_bills(quorum, design, kind, Conduct::honest));
  return now;
}

Round placed_ends(const Profile& profile, const Committee& quorum, const Design& design,
                  Ends& ends) {
  Ends starts;
  for (const auto& [load, count] : profile.placed.quorums) {
    const Order order = order_of(quorum, profile.domain, load);
    starts[Stage::input] = std::max(starts[Stage::input], stock_rounds(Toolbox(), quorum, order));
    extend(ends, starts, {{Stage::preparation, Bill().stock(quorum, order)}});
  }
  std::size_t most = 0;
  for (const auto& [owners, count] : owners_by_quorum(profile)) {
    extend(ends, starts, owner_bills(quorum, design, owners, profile.domain, Conduct::honest));
    most = std::max(most, Profile{.inputs = owners}.owners());
  }
  const Round now =
      starts[Stage::input] + commit_prepared_rounds(Toolbox(), quorum, most, profile.domain);
  if (!profile.placed.products.empty()) ends[Stage::gate] = now + profile.placed.last_product;
  return ends[Stage::move] = now + profile.placed.rounds;
}

}  // namespace

std::vector<WholeStage> whole_stages(const Profile& profile, std::size_t n, const Design& design,
                                     Conduct conduct) {
  const Committee all = design.quorum(n, n);
  const Bill blank(conduct, design.cmpc);
  const Bill gates = Bill(blank).flat_gates(all, profile);
  if (design.cmpc == Cmpc::bgw) {
    const Bill input = Bill(blank)
                           .input_masks(all, 0, profile.inputs, profile.domain)
                           .inputs(all, 0, profile.inputs, profile.domain);
    return {{Stage::input, input}, {Stage::gate, gates, input.rounds()}};
  }

  std::size_t wires = 0;
  std::size_t products = 0;
  std::size_t depth = 0;
  for (const auto& [count, width, untested] : profile.inputs) wires += count * width;
  for (const auto& [count, layers] : profile.products) {
    products += count * layers;
    depth += layers;
  }
  const Order order = order_for(all, profile.domain, wires, products, profile.output_wires());
  std::vector<WholeStage> stages{
      {Stage::preparation, Bill(blank).stock(all, order)},
      {Stage::input, Bill(blank).commit_prepared(all, 0, profile.inputs, profile.domain)},
      {Stage::gate, gates},
      {Stage::output, Bill(blank).open_to_all(all, n, profile.output_wires())}};
  const bool guests = all.size < n;
  if (guests)
    stages.push_back(
        {Stage::delivery, Bill().relay(all.size, n - all.size, 0, {profile.owners(), 1})});
  const CommitteeTimetable timetable(Toolbox(), all, profile.domain, profile.owners(), order,
                                     depth);
  const std::array<Round, 4> bounds{timetable.preparation, timetable.inputs, timetable.gates, 1};
  for (std::size_t k = 1; k < stages.size(); ++k)
    stages[k].start =
        stages[k - 1].start + (guests ? bounds.at(k - 1) : stages[k - 1].bill.rounds());
  return stages;
}

std::map<Bill::Owners, std::size_t> owners_by_quorum(const Profile& profile) {
  std::map<Bill::Owners, std::size_t> lists = profile.served;
  for (const auto& [count, width, untested] : profile.inputs) {
    if (profile.served.empty()) lists[{{1, width, untested}}] += count;
  }
  lists.erase(Bill::Owners());
  return lists;
}

Bills owner_bills(const Committee& quorum, const Design& design, const Bill::Owners& owners,
                  Domain domain, Conduct conduct) {
  const Bill blank(conduct, design.cmpc);
  if (design.places_gates())
    return {{Stage::input, Bill(blank).commit_prepared(quorum, quorum.size, owners, domain)}};
  return {{Stage::input_mask, Bill(blank).input_masks(quorum, quorum.size, owners, domain)},
          {Stage::input, Bill(blank).inputs(quorum, quorum.size, owners, domain)}};
}

Bills gate_bills(const Committee& quorum, const Design& design, GateKind kind, Conduct conduct) {
  const Bill blank(conduct, design.cmpc);
  Bills bills{{Stage::mask, Bill(blank).gen_rand(quorum)},
              {Stage::gate, Bill(blank).gate(quorum, design.seating, kind)}};
  if (kind.children > 0)
    bills[Stage::preparation] = Bill(blank).preparation(quorum, design.seating, kind);
  return bills;
}

Order order_of(const Committee& quorum, Domain domain, const Placed::Load& load) {
  return order_for(quorum, domain, load.inputs, load.products, load.moved);
}

std::size_t subtree_size(std::size_t i, std::size_t last) {
  std::size_t size = 0;
  for (std::size_t width = 1; i <= last; i *= 2, width *= 2) size += std::min(width, last - i + 1);
  return size;
}

Ends stage_ends(const Profile& profile, std::size_t n, const Committee& quorum,
                const Design& design) {
  Ends ends;
  Round now = (design.places_gates() ? placed_ends : gadget_ends)(profile, quorum, design, ends);
  if (in_few_quorums(design.seating)) {
    ends[Stage::output] = ++now;
    if (const std::size_t depth = Layout().depth_of(design.quorum_count(n)); depth > 0) {
      ends[Stage::count] = now += depth;
      ends[Stage::propagation] = now += depth;
    }
    ends[Stage::delivery] = ++now;
    return ends;
  }
  if (profile.owners() > 1) ends[Stage::count] = now += Layout().depth_of(profile.owners());
  ends[Stage::output] = ++now;
  ends[Stage::report] = ++now;
  ends[Stage::propagation] = now += Layout().depth_of(n);
  ends[Stage::delivery] = ++now;
  return ends;
}

}  // namespace qmpc
