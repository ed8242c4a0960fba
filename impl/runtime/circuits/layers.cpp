#include "impl/runtime/circuits/layers.hpp"

#include <algorithm>

namespace qmpc {

std::vector<ProductLayer> product_layers(const Circuit& circuit) {
  std::vector<std::size_t> depth(circuit.input_wires());
  depth.reserve(depth.size() + circuit.gates.size());
  std::vector<ProductLayer> layers(1);
  for (std::size_t g = 0; g < circuit.gates.size(); ++g) {
    const Gate& gate = circuit.gates[g];
    const std::size_t below = std::max(gate.reads_a() ? depth[gate.a.value()] : 0,
                                       gate.reads_b() ? depth[gate.b.value()] : 0);
    const std::size_t own = depth.emplace_back(gate.multiplies() ? below + 1 : below);
    if (own == layers.size()) layers.emplace_back();
    (gate.multiplies() ? layers[own].products : layers[own].linear).push_back(g);
  }
  return layers;
}

std::size_t count_products(const Circuit& circuit) {
  return static_cast<std::size_t>(std::ranges::count_if(circuit.gates, &Gate::multiplies));
}

std::vector<Factors> factors_of(const Circuit& circuit, const ProductLayer& layer,
                                const std::vector<Share>& wires) {
  std::vector<Factors> factors;
  factors.reserve(layer.products.size());
  for (const std::size_t g : layer.products)
    factors.push_back({wires[circuit.gates[g].a.value()], wires[circuit.gates[g].b.value()]});
  return factors;
}

void finish_layer(const Field& field, const Circuit& circuit, const ProductLayer& layer,
                  const std::vector<Share>& products, std::vector<Share>& wires) {
  const std::size_t inputs = wires.size() - circuit.gates.size();
  const auto finish = [&](std::size_t g, Share product) {
    const Gate& gate = circuit.gates[g];
    Element sum = field.mul_add(field.of(gate.c3), product.value, field.of(gate.c0));
    sum = field.mul_add(field.of(gate.c1), gate.c1 == 0 ? Element{} : wires[gate.a.value()].value,
                        sum);
    sum = field.mul_add(field.of(gate.c2), gate.c2 == 0 ? Element{} : wires[gate.b.value()].value,
                        sum);
    wires[inputs + g] = {sum};
  };
  for (std::size_t k = 0; k < products.size(); ++k) finish(layer.products[k], products[k]);
  for (const std::size_t g : layer.linear) finish(g, {});
}

}  // namespace qmpc
