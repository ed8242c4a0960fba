#pragma once

#include <optional>
#include <span>

#include "impl/runtime/algebra/field.hpp"

namespace qmpc {

// Coefficients, lowest first. Leading zeros are kept, so the length is a bound on the degree.
using Polynomial = Values;

[[nodiscard]] inline Element evaluate(const Field& field, std::span<const Element> polynomial,
                                      Element x) {
  Element value;
  for (std::size_t i = polynomial.size(); i > 0; --i) {
    value = field.mul_add(value, x, polynomial[i - 1]);
  }
  return value;
}

[[nodiscard]] Polynomial multiply(const Field& field, const Polynomial& a, const Polynomial& b);

// The quotient by a monic divisor, or none if there is a remainder.
[[nodiscard]] std::optional<Polynomial> divide_exactly(const Field& field, Polynomial dividend,
                                                       const Polynomial& monic);

// The polynomial of degree |roots| that is 1 at 0 and 0 at each of these non-zero roots.
[[nodiscard]] Polynomial vanishing_on(const Field& field, std::span<const Element> roots);

// Lagrange interpolation through fixed, distinct x coordinates.
class Interpolation {
 public:
  Interpolation(const Field& field, Values xs);

  // The w for which g(x) = sum of w[i] g(xs[i]) whenever g has degree below |xs|.
  [[nodiscard]] Values weights(Element x) const;
  [[nodiscard]] Polynomial polynomial(std::span<const Element> ys) const;

 private:
  const Field* field_;
  Values xs_;
  Values scales_;  // 1 / product over j != i of (xs[i] - xs[j])
};

}  // namespace qmpc
