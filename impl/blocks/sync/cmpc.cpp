#include "impl/blocks/sync/cmpc.hpp"

#include <algorithm>
#include <numeric>

#include "impl/blocks/resharing.hpp"
#include "impl/blocks/sync/multiplication.hpp"
#include "impl/blocks/sync/vss_reconst.hpp"
#include "impl/runtime/circuits/layers.hpp"

namespace qmpc {
namespace {

std::vector<Resharing> by_input(const Computation& computation, const Dealt& dealt) {
  std::vector<Resharing> resharings;
  resharings.reserve(computation.inputs.size());
  std::span rest(dealt);
  for (const CmpcInput& input : computation.inputs) {
    if (computation.committee.holds(input.holders, input.degree)) continue;
    resharings.push_back(
        Resharing::of(input.holders, input.degree, input.wires, rest.first(input.holders.count)));
    rest = rest.subspan(input.holders.count);
  }
  return resharings;
}

Task<> deal_inputs_as_guest(Seat& me, Blocks& tools, const Committee& committee,
                            const std::vector<Share>& mine) {
  const Sharing sharing{committee, {{me.id(), mine.size()}}};
  const std::vector<Bivariate> polynomials = Bivariate::hiding(mine, committee.f, me.tape());
  me.label(Purpose::cmpc_input);
  co_await tools.vss_share(me, sharing, polynomials);
}

Task<std::vector<Share>> input_shares(Seat& me, Blocks& tools, const Computation& computation,
                                      const std::vector<Share>& mine) {
  const Committee& committee = computation.committee;
  Sharing sharing{committee, {}, 0};
  sharing.dealers.reserve(me.roster().size());
  std::vector<Bivariate> polynomials;
  for (const CmpcInput& input : computation.inputs) {
    if (committee.holds(input.holders, input.degree)) continue;
    for (const SeatId holder : input.holders) sharing.dealers.push_back({holder, input.wires});
    sharing.corrupt_guests +=
        std::max<std::size_t>(threshold::decoding_radius(input.holders.count, input.degree), 1);
    if (input.holders.contains(me.id()))
      polynomials = Bivariate::hiding(mine, committee.f, me.tape());
  }

  std::vector<Share> wires;
  wires.reserve(computation.circuit->wires());
  std::vector<Resharing> resharings;
  if (!sharing.dealers.empty()) {
    me.label(Purpose::cmpc_input);
    const Dealt dealt = co_await tools.vss_share(me, sharing, polynomials);
    resharings = by_input(computation, dealt);
    co_await remove_wrong_holders(me, committee, resharings);
  }
  auto resharing = resharings.begin();
  for (const CmpcInput& input : computation.inputs) {
    const auto shares =
        committee.holds(input.holders, input.degree) ? mine : (resharing++)->recombine(me.field());
    wires.insert(wires.end(), shares.begin(), shares.end());
  }
  co_return wires;
}

}  // namespace

Task<std::vector<Share>> cmpc_begin(Seat& me, Blocks& tools, const Computation& computation,
                                    const std::vector<Share>& mine) {
  if (!computation.committee.contains(me.id())) {
    co_await deal_inputs_as_guest(me, tools, computation.committee, mine);
    co_return std::vector<Share>();
  }
  std::vector<Share> wires = co_await input_shares(me, tools, computation, mine);
  co_return co_await tools.evaluator().evaluate(me, tools, computation, std::move(wires));
}

Round GateEvaluator::rounds(const Blocks& tools, const Computation& computation) const {
  return (product_layers(*computation.circuit).size() - 1) *
         multiplication_rounds(tools, computation.committee);
}

Task<std::vector<Share>> GateEvaluator::evaluate(Seat& me, Blocks& tools,
                                                 const Computation& computation,
                                                 std::vector<Share> wires) const {
  const Circuit& circuit = *computation.circuit;
  const std::size_t inputs = wires.size();
  wires.resize(inputs + circuit.gates.size());
  for (const ProductLayer& layer : product_layers(circuit)) {
    const std::vector<Factors> factors = factors_of(circuit, layer, wires);
    std::vector<Share> products;
    if (!factors.empty()) {
      products = co_await multiply_shares(me, tools, computation.committee, factors);
    }
    finish_layer(me.field(), circuit, layer, products, wires);
  }
  co_return wires;
}

std::vector<Share> cmpc_output_shares(const Field& field, const Circuit& circuit,
                                      std::vector<Share> wires) {
  ProductLayer added;
  added.linear.resize(circuit.wires() - wires.size());
  std::iota(added.linear.begin(), added.linear.end(), circuit.gates.size() - added.linear.size());
  wires.resize(wires.size() + added.linear.size());
  finish_layer(field, circuit, added, {}, wires);
  std::vector<Share> outputs;
  for (const WireId wire : circuit.output_wires()) outputs.push_back(wires[wire.value()]);
  return outputs;
}

Task<Values> cmpc_end(Seat& me, const Computation& computation, std::vector<Share> wires) {
  if (!computation.committee.contains(me.id())) co_return Values();
  co_return co_await vss_reconst(
      me, computation.committee,
      cmpc_output_shares(me.field(), *computation.circuit, std::move(wires)));
}

Task<Values> cmpc(Seat& me, Blocks& tools, const Computation& computation,
                  const std::vector<Share>& mine) {
  std::vector<Share> wires = co_await tools.cmpc_begin(me, computation, mine);
  co_return co_await tools.cmpc_end(me, computation, std::move(wires));
}

Round cmpc_begin_rounds(const Blocks& tools, const Computation& computation) {
  const Committee& committee = computation.committee;
  const bool held = std::ranges::all_of(computation.inputs, [&](const CmpcInput& input) {
    return committee.holds(input.holders, input.degree);
  });
  return (held ? 0 : tools.vss_rounds(committee) + 1) +
         tools.evaluator().rounds(tools, computation);
}

Task<> remove_wrong_holders(Seat& me, const Committee& committee,
                            std::vector<Resharing>& resharings) {
  const Values syndromes =
      co_await vss_reconst(me, committee, syndrome_shares(me.field(), resharings));
  for (const SeatId holder : erase_wrong_holders(me.field(), syndromes, resharings))
    me.blame(holder, Offence::wrong_input);
}

}  // namespace qmpc
