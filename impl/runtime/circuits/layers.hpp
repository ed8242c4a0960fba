#pragma once

#include <vector>

#include "impl/runtime/algebra/field.hpp"
#include "spec/circuit.hpp"

namespace qmpc {

// Gates, by index, whose multiplications can run as one batch, and the linear gates that follow.
struct ProductLayer {
  std::vector<std::size_t> products;
  std::vector<std::size_t> linear;
};

// The first layer has no products.
[[nodiscard]] std::vector<ProductLayer> product_layers(const Circuit& circuit);

[[nodiscard]] std::size_t count_products(const Circuit& circuit);

struct Factors {
  Share a;
  Share b;
};

[[nodiscard]] std::vector<Factors> factors_of(const Circuit& circuit, const ProductLayer& layer,
                                              const std::vector<Share>& wires);

// Fills in a seat's shares of the layer's wires, given its shares of a*b for each product gate.
void finish_layer(const Field& field, const Circuit& circuit, const ProductLayer& layer,
                  const std::vector<Share>& products, std::vector<Share>& wires);

}  // namespace qmpc
