#include "properties/costs/stages.hpp"

#include "impl/seating/layout.hpp"
#include "impl/sync/circuit_eval.hpp"
#include "impl/sync/input_commitment.hpp"
#include "impl/sync/linear/committee_mpc.hpp"
#include "impl/sync/linear/inputs.hpp"

namespace qmpc {
namespace {

void extend(Ends& ends, Ends& starts, const Bills& bills) {
  for (const auto& [stage, bill] : bills)
    ends[stage] = std::max(ends[stage], starts[stage] + bill.last_arrival());
}

// Both fill in the stages up to the last gate, and give the round after. Every step takes the time
// that it might need.
Round gadget_ends(const Census& census, const Committee& quorum, const Method& method, Ends& ends) {
  const Toolbox tools;
  Round preparation = 0;
  for (const auto& [kind, count] : census.gadgets)
    preparation = std::max(preparation, preparation_rounds(tools, gadget_of(quorum, method, kind)));
  InputStage widest{quorum, {{SeatId(0), 1}}, census.domain, method.cmpc};
  for (const auto& [count, width] : census.inputs)
    widest.owners[0].secrets = std::max(widest.owners[0].secrets, width);
  Ends starts{{Stage::preparation, input_mask_rounds(tools, widest)}};
  starts[Stage::input] = starts[Stage::preparation] + preparation;
  const Round now = starts[Stage::input] + input_rounds(tools, quorum, census.domain) +
                    census.layers * finishing_rounds(tools);
  starts[Stage::gate] = now - finishing_rounds(tools);
  for (const auto& [count, width] : census.inputs)
    extend(ends, starts, owner_bills(quorum, method, width, census.domain, Conduct::honest));
  for (const auto& [kind, count] : census.gadgets)
    extend(ends, starts, gate_bills(quorum, method, kind, Conduct::honest));
  return now;
}

Round placed_ends(const Census& census, const Committee& quorum, const Method& method, Ends& ends) {
  Ends starts;
  for (const auto& [load, count] : census.placed.quorums) {
    const Order order = order_of(quorum, census.domain, load);
    starts[Stage::input] = std::max(starts[Stage::input], stock_rounds(Toolbox(), quorum, order));
    extend(ends, starts, {{Stage::preparation, Bill().stock(quorum, order)}});
  }
  for (const auto& [count, width] : census.inputs)
    extend(ends, starts, owner_bills(quorum, method, width, census.domain, Conduct::honest));
  const Round now =
      starts[Stage::input] + commit_prepared_rounds(Toolbox(), quorum, 1, census.domain);
  if (!census.placed.products.empty()) ends[Stage::gate] = now + census.placed.last_product;
  return ends[Stage::move] = now + census.placed.rounds;
}

}  // namespace

std::vector<WholeStage> whole_stages(const Census& census, std::size_t n, const Method& method,
                                     Conduct conduct) {
  const Committee all = method.quorum(n, n);
  const Bill blank(conduct, method.cmpc);
  const Bill gates = Bill(blank).flat_gates(all, census);
  if (method.cmpc == Cmpc::bgw) {
    const Bill input = Bill(blank)
                           .input_masks(all, 0, census.inputs, census.domain)
                           .inputs(all, 0, census.inputs, census.domain);
    return {{Stage::input, input}, {Stage::gate, gates, input.rounds()}};
  }

  std::size_t wires = 0;
  std::size_t products = 0;
  std::size_t depth = 0;
  for (const auto& [count, width] : census.inputs) wires += count * width;
  for (const auto& [count, layers] : census.products) {
    products += count * layers;
    depth += layers;
  }
  const Order order = order_for(all, census.domain, wires, products, census.output_wires());
  std::vector<WholeStage> stages{
      {Stage::preparation, Bill(blank).stock(all, order)},
      {Stage::input, Bill(blank).commit_prepared(all, 0, census.inputs, census.domain)},
      {Stage::gate, gates},
      {Stage::output, Bill(blank).open_to_all(all, n, census.output_wires())}};
  const bool guests = all.size < n;
  if (guests)
    stages.push_back(
        {Stage::delivery, Bill().relay(all.size, n - all.size, 0, {census.owners(), 1})});
  const Agenda agenda(Toolbox(), all, census.domain, census.owners(), order, depth);
  const std::array<Round, 4> bounds{agenda.preparation, agenda.inputs, agenda.gates, 1};
  for (std::size_t k = 1; k < stages.size(); ++k)
    stages[k].start =
        stages[k - 1].start + (guests ? bounds.at(k - 1) : stages[k - 1].bill.rounds());
  return stages;
}

Bills owner_bills(const Committee& quorum, const Method& method, std::size_t width, Domain domain,
                  Conduct conduct) {
  const Bill::Owners owner{{1, width}};
  const Bill blank(conduct, method.cmpc);
  if (method.places_gates())
    return {{Stage::input, Bill(blank).commit_prepared(quorum, quorum.size, owner, domain)}};
  return {{Stage::input_mask, Bill(blank).input_masks(quorum, quorum.size, owner, domain)},
          {Stage::input, Bill(blank).inputs(quorum, quorum.size, owner, domain)}};
}

Bills gate_bills(const Committee& quorum, const Method& method, GateKind kind, Conduct conduct) {
  const Bill blank(conduct, method.cmpc);
  Bills bills{{Stage::mask, Bill(blank).gen_rand(quorum)},
              {Stage::gate, Bill(blank).gate(quorum, method.seating, kind)}};
  if (kind.children > 0)
    bills[Stage::preparation] = Bill(blank).preparation(quorum, method.seating, kind);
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

Ends stage_ends(const Census& census, std::size_t n, const Committee& quorum,
                const Method& method) {
  Ends ends;
  Round now = (method.places_gates() ? placed_ends : gadget_ends)(census, quorum, method, ends);
  if (census.owners() > 1) ends[Stage::count] = now += Layout().depth_of(census.owners());
  ends[Stage::output] = ++now;
  ends[Stage::report] = ++now;
  ends[Stage::propagation] = now += Layout().depth_of(n);
  ends[Stage::delivery] = ++now;
  return ends;
}

}  // namespace qmpc
