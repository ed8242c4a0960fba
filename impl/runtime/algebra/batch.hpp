#pragma once

#include <optional>

#include <boost/container/small_vector.hpp>

#include "impl/runtime/algebra/matrix.hpp"

namespace qmpc {

// Many sharings at once, as products with public matrices. Each thread works a matrix out once and
// keeps it; that work is charged to no party.

// The polynomials lie one after another, `width` coefficients each. Row s has their values at the
// point of seat s.
[[nodiscard]] Matrix evaluate_at_seats(const Field& field, std::span<const Element> polynomials,
                                       std::size_t width, std::size_t seats);

// Reads each column as a polynomial's values at 1 ... rows, and gives its values at the next as
// many points. Any `rows` of the old and new values fix the others. Needs a prime of at least 2
// rows.
[[nodiscard]] Matrix hyper_invertible_product(const Field& field, const Matrix& values);

// What each seat holds of many sharings; none for a seat whose shares are missing.
using SharesBySeat = std::vector<std::optional<std::vector<Share>>>;

// The first degree + 1 seats that have shares, which fix a polynomial for each sharing.
class Basis {
 public:
  using Seats = std::span<const std::size_t>;

  // Suspects are taken only if the others are too few.
  Basis(const SharesBySeat& shares, std::size_t count, std::size_t degree,
        const std::vector<bool>& suspects = {});

  // The other seats that have shares, and a row of the polynomials' values for each.
  [[nodiscard]] Seats others() const {
    return {order_.data() + shares_.rows(), present_ - shares_.rows()};
  }
  [[nodiscard]] Matrix at_others(const Field& field) const;
  [[nodiscard]] Values at_zero(const Field& field) const;
  // The polynomials, one after another.
  [[nodiscard]] Values coefficients(const Field& field) const;

 private:
  [[nodiscard]] Seats seats() const { return {order_.data(), shares_.rows()}; }

  boost::container::small_vector<std::size_t, 32> order_;  // Its own seats, and then the others.
  std::size_t present_ = 0;
  Matrix shares_;
};

}  // namespace qmpc
