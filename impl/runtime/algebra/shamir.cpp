#include "impl/runtime/algebra/shamir.hpp"

#include <algorithm>
#include <string>

#include "spec/error.hpp"

namespace qmpc {

Points::Points(const Field& field, std::span<const std::uint64_t> integers) {
  for (const std::uint64_t integer : integers) {
    const Element point{integer % field.prime()};
    const std::string name = "point " + std::to_string(integer);
    if (point == Element{}) throw InputError(name + " is 0 in the field: its share is the secret");
    if (std::ranges::count(points_, point) != 0) throw InputError(name + " repeats in the field");
    points_.push_back(point);
  }
}

Points Points::of_seats(const Field& field, std::size_t seats) {
  if (seats >= field.prime()) {
    throw InputError("the field of size " + std::to_string(field.prime()) + " is too small: " +
                     std::to_string(seats) + " seats need a prime above " + std::to_string(seats));
  }
  Points result;
  result.points_.resize(seats);
  for (std::size_t s = 0; s < seats; ++s) result.points_[s] = point_of(SeatId(s));
  return result;
}

Polynomial random_polynomial(Element secret, std::size_t degree, Tape& tape) {
  Polynomial polynomial(degree + 1);
  polynomial[0] = secret;
  tape.draw(Use::coefficients, std::span(polynomial).subspan(1));
  return polynomial;
}

std::vector<Share> shares_of(const Field& field, const Polynomial& polynomial,
                             const Points& points) {
  std::vector<Share> shares(points.size());
  for (std::size_t i = 0; i < shares.size(); ++i) {
    shares[i] = {evaluate(field, polynomial, points[i])};
  }
  return shares;
}

Bivariate::Bivariate(const Polynomial& shared, Tape& tape)
    : width_(shared.size()), coefficients_(width_ * width_) {
  std::ranges::copy(shared, coefficients_.begin());
  for (std::size_t i = 1; i < width_; ++i) {
    tape.draw(Use::coefficients, std::span(coefficients_).subspan(i * width_ + i, width_ - i));
    for (std::size_t j = 0; j < i; ++j) {
      coefficients_[i * width_ + j] = coefficients_[j * width_ + i];
    }
  }
}

void Bivariate::append_row(const Field& field, Element y, Values& out) const {
  for (std::size_t i = 0; i < width_; ++i) {
    out.push_back(evaluate(field, std::span(coefficients_).subspan(i * width_, width_), y));
  }
}

}  // namespace qmpc
