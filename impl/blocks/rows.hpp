#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include "impl/runtime/algebra/batch.hpp"
#include "impl/runtime/algebra/shamir.hpp"
#include "impl/runtime/net/committee.hpp"

namespace qmpc {

// One seat's rows S_k(x, its point) of the bivariate polynomials S_0, S_1, ... of one dealer.
class Rows {
 public:
  Rows(std::size_t degree, Values coefficients)
      : width_(degree + 1), coefficients_(std::move(coefficients)) {}

  static Rows dealt_to(const Field& field, SeatId seat, std::size_t degree,
                       const std::vector<Bivariate>& polynomials) {
    Values coefficients;
    coefficients.reserve(polynomials.size() * (degree + 1));
    for (const Bivariate& s : polynomials) s.append_row(field, point_of(seat), coefficients);
    return {degree, std::move(coefficients)};
  }

  // The coefficients of those rows for every member at once, by seat.
  static Matrix dealt_to_all(const Field& field, const Committee& committee,
                             const std::vector<Bivariate>& polynomials) {
    Values lines;
    lines.reserve(polynomials.size() * (committee.f + 1) * (committee.f + 1));
    for (const Bivariate& s : polynomials)
      lines.insert(lines.end(), s.coefficients().begin(), s.coefficients().end());
    return evaluate_at_seats(field, lines, committee.f + 1, committee.size);
  }

  [[nodiscard]] std::size_t count() const { return coefficients_.size() / width_; }
  [[nodiscard]] const Values& coefficients() const { return coefficients_; }
  [[nodiscard]] Share share(std::size_t k) const { return {coefficients_[k * width_]}; }

  // By symmetry this is a point of that seat's row, and so a share of that seat's share.
  [[nodiscard]] Element at(const Field& field, std::size_t k, SeatId seat) const {
    return evaluate(field, std::span(coefficients_).subspan(k * width_, width_), point_of(seat));
  }

 private:
  std::size_t width_;
  Values coefficients_;
};

// A batch of sharings that run side by side. Dealers are distinct, and may be guests.
struct Sharing {
  Committee committee;
  std::vector<Dealer> dealers;
  std::size_t corrupt_guests = std::numeric_limits<std::size_t>::max();  // At most.

  // The most dealers that can be corrupt. A seat that is at odds with more is corrupt itself.
  [[nodiscard]] std::size_t corrupt_dealers() const {
    const auto members = static_cast<std::size_t>(std::ranges::count_if(
        dealers, [this](const Dealer& dealer) { return committee.contains(dealer.seat); }));
    return std::min(members, committee.f) + std::min(dealers.size() - members, corrupt_guests);
  }

  static Sharing by_all_members(const Committee& committee, std::size_t secrets) {
    Sharing sharing{committee, {}};
    sharing.dealers.reserve(committee.size);
    for (const SeatId seat : committee.members()) sharing.dealers.push_back({seat, secrets});
    return sharing;
  }
};

using Dealt = std::vector<std::optional<Rows>>;  // By dealer; none if it is disqualified.

// For each k, the sum of the k-th shares from all the dealers that count.
[[nodiscard]] inline std::vector<Share> sum_of_shares(const Field& field, const Dealt& dealt,
                                                      std::size_t count) {
  std::vector<Share> sums(count);
  for (const std::optional<Rows>& rows : dealt) {
    for (std::size_t k = 0; rows && k < count; ++k)
      sums[k] = {field.add(sums[k].value, rows->share(k).value)};
  }
  return sums;
}

}  // namespace qmpc
