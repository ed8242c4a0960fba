#include "impl/sync/cmpc.hpp"

#include "impl/circuits/layers.hpp"
#include "impl/sync/multiplication.hpp"
#include "impl/sync/vss_reconst.hpp"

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

Task<Values> cmpc_as_guest(Seat& me, Toolbox& tools, const Committee& committee,
                           const std::vector<Share>& mine) {
  const Sharing sharing{committee, {{me.id(), mine.size()}}};
  const std::vector<Bivariate> polynomials = Bivariate::hiding(mine, committee.f, me.tape());
  me.label(Purpose::cmpc_input);
  co_await tools.vss_share(me, sharing, polynomials);
  co_return Values();
}

Task<Values> cmpc_as_member(Seat& me, Toolbox& tools, const Computation& computation,
                            const std::vector<Share>& mine) {
  std::vector<Share> shares = co_await cmpc_input_shares(me, tools, computation, mine);
  shares = co_await cmpc_output_shares(me, tools, computation, std::move(shares));
  co_return co_await vss_reconst(me, computation.committee, std::move(shares));
}

}  // namespace

Task<std::vector<Share>> cmpc_input_shares(Seat& me, Toolbox& tools, const Computation& computation,
                                           const std::vector<Share>& mine) {
  const Committee& committee = computation.committee;
  Sharing sharing{committee, {}};
  sharing.dealers.reserve(me.roster().size());
  std::vector<Bivariate> polynomials;
  for (const CmpcInput& input : computation.inputs) {
    if (committee.holds(input.holders, input.degree)) continue;
    for (const SeatId holder : input.holders) sharing.dealers.push_back({holder, input.wires});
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

Task<std::vector<Share>> cmpc_output_shares(Seat& me, Toolbox& tools,
                                            const Computation& computation,
                                            std::vector<Share> wires) {
  const Circuit& circuit = *computation.circuit;
  const std::size_t inputs = wires.size();
  wires.resize(inputs + circuit.gates.size());
  for (const ProductLayer& layer : product_layers(circuit)) {
    std::vector<Factors> factors;
    factors.reserve(layer.products.size());
    for (const std::size_t g : layer.products) {
      factors.push_back({wires[circuit.gates[g].a.value()], wires[circuit.gates[g].b.value()]});
    }
    std::vector<Share> products;
    if (!factors.empty()) {
      products = co_await multiply_shares(me, tools, computation.committee, factors);
    }
    finish_layer(me.field(), circuit, layer, products, wires);
  }
  std::vector<Share> outputs;
  for (const WireId wire : circuit.output_wires()) outputs.push_back(wires[wire.value()]);
  co_return outputs;
}

Task<Values> cmpc(Seat& me, Toolbox& tools, const Computation& computation,
                  const std::vector<Share>& mine) {
  if (computation.committee.contains(me.id())) return cmpc_as_member(me, tools, computation, mine);
  return cmpc_as_guest(me, tools, computation.committee, mine);
}

Round cmpc_rounds(const Toolbox& tools, const Committee& committee, std::size_t depth) {
  return tools.vss_rounds(committee) + 1 + depth * multiplication_rounds(tools, committee) + 1;
}

Task<> remove_wrong_holders(Seat& me, const Committee& committee,
                            std::vector<Resharing>& resharings) {
  const Values syndromes =
      co_await vss_reconst(me, committee, syndrome_shares(me.field(), resharings));
  for (const SeatId holder : erase_wrong_holders(me.field(), syndromes, resharings))
    me.blame(holder, Offence::wrong_input);
}

}  // namespace qmpc
