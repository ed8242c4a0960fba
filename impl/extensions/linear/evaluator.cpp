#include "impl/extensions/linear/evaluator.hpp"

namespace qmpc {

Order order_of(const Computation& computation) {
  const std::size_t products = count_products(*computation.circuit);
  if (products == 0) return {};
  return order_for(computation.committee, Domain::field, 0, products,
                   computation.circuit->output_wires().size());
}

Task<std::vector<Share>> LinearEvaluator::evaluate(Seat& me, Blocks& tools,
                                                   const Computation& computation,
                                                   std::vector<Share> wires) const {
  const Circuit& circuit = *computation.circuit;
  const Order order = order_of(computation);
  Stock stock = co_await prepare_stock(me, tools, computation.committee, order);
  wires = co_await evaluate_prepared(me, stock, circuit, std::move(wires));
  if (order.triples == 0) co_return wires;
  const std::vector<WireId> kept = circuit.output_wires();
  std::vector<Share> shares(kept.size());
  for (std::size_t k = 0; k < kept.size(); ++k) shares[k] = wires[kept[k].value()];
  shares = co_await restore(me, stock, std::move(shares));
  for (std::size_t k = 0; k < kept.size(); ++k) {
    if (kept[k].value() >= circuit.input_wires()) wires[kept[k].value()] = shares[k];
  }
  co_return wires;
}

Round LinearEvaluator::rounds(const Blocks& tools, const Computation& computation) const {
  const std::size_t depth = product_layers(*computation.circuit).size() - 1;
  if (depth == 0) return 0;
  return stock_rounds(tools, computation.committee, order_of(computation)) +
         depth * opening_rounds + 1;
}

}  // namespace qmpc
