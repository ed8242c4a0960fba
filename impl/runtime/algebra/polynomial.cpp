#include "impl/runtime/algebra/polynomial.hpp"

#include <algorithm>

namespace qmpc {

Polynomial multiply(const Field& field, const Polynomial& a, const Polynomial& b) {
  Polynomial product(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) {
      product[i + j] = field.mul_add(a[i], b[j], product[i + j]);
    }
  }
  return product;
}

std::optional<Polynomial> divide_exactly(const Field& field, Polynomial dividend,
                                         const Polynomial& monic) {
  const std::size_t degree = monic.size() - 1;
  Polynomial quotient(dividend.size() - degree);
  for (std::size_t i = quotient.size(); i-- > 0;) {
    quotient[i] = dividend[i + degree];
    for (std::size_t j = 0; j <= degree; ++j) {
      dividend[i + j] = field.sub(dividend[i + j], field.mul(quotient[i], monic[j]));
    }
  }
  if (std::ranges::any_of(dividend, [](Element c) { return c != Element{}; })) return std::nullopt;
  return quotient;
}

Polynomial vanishing_on(const Field& field, std::span<const Element> roots) {
  Polynomial product{Element{1}};
  for (const Element root : roots) {
    product = multiply(field, product, {Element{1}, field.negate(field.inverse(root))});
  }
  return product;
}

Interpolation::Interpolation(const Field& field, Values xs)
    : field_(&field), xs_(std::move(xs)), scales_(xs_.size(), Element{1}) {
  for (std::size_t i = 0; i < xs_.size(); ++i) {
    for (std::size_t j = 0; j < xs_.size(); ++j) {
      if (j != i) scales_[i] = field.mul(scales_[i], field.inverse(field.sub(xs_[i], xs_[j])));
    }
  }
}

Values Interpolation::weights(Element x) const {
  // Two sweeps multiply each scale by all the (x - xs[j]) on its left and on its right.
  Values w = scales_;
  Element left{1};
  Element right{1};
  for (std::size_t i = 0, j = w.size() - 1; i < w.size(); ++i, --j) {
    w[i] = field_->mul(w[i], left);
    left = field_->mul(left, field_->sub(x, xs_[i]));
    w[j] = field_->mul(w[j], right);
    right = field_->mul(right, field_->sub(x, xs_[j]));
  }
  return w;
}

Polynomial Interpolation::polynomial(std::span<const Element> ys) const {
  Polynomial sum(xs_.size());
  for (std::size_t i = 0; i < xs_.size(); ++i) {
    if (ys[i] == Element{}) continue;
    Polynomial term{field_->mul(ys[i], scales_[i])};
    for (std::size_t j = 0; j < xs_.size(); ++j) {
      if (j != i) term = multiply(*field_, term, {field_->negate(xs_[j]), Element{1}});
    }
    for (std::size_t k = 0; k < sum.size(); ++k) sum[k] = field_->add(sum[k], term[k]);
  }
  return sum;
}

}  // namespace qmpc
