#pragma once

#include <span>
#include <vector>

#include "impl/runtime/algebra/polynomial.hpp"
#include "impl/runtime/algebra/tape.hpp"

namespace qmpc {

// Evaluation points that are safe to hand shares out at: none is 0, and no two are equal mod p.
class Points {
 public:
  // Both throw InputError.
  Points(const Field& field, std::span<const std::uint64_t> integers);
  static Points of_seats(const Field& field, std::size_t seats);

  [[nodiscard]] std::size_t size() const { return points_.size(); }
  [[nodiscard]] Element operator[](std::size_t i) const { return points_[i]; }

 private:
  Points() = default;
  Values points_;
};

// Uniform among the polynomials of at most this degree whose constant term is the secret.
[[nodiscard]] Polynomial random_polynomial(Element secret, std::size_t degree, Tape& tape);

[[nodiscard]] std::vector<Share> shares_of(const Field& field, const Polynomial& polynomial,
                                           const Points& points);

// A symmetric S(x, y): row i at j equals row j at i, which is what seats cross-check.
class Bivariate {
 public:
  // Uniform among those with S(x, 0) = `shared`.
  Bivariate(const Polynomial& shared, Tape& tape);
  // From all width^2 coefficients, line by line.
  Bivariate(std::size_t width, Values coefficients)
      : width_(width), coefficients_(std::move(coefficients)) {}
  static Bivariate hiding(Element secret, std::size_t degree, Tape& tape) {
    return {random_polynomial(secret, degree, tape), tape};
  }

  static std::vector<Bivariate> hiding(const std::vector<Share>& secrets, std::size_t degree,
                                       Tape& tape) {
    std::vector<Bivariate> all;
    all.reserve(secrets.size());
    for (const Share secret : secrets) all.push_back(hiding(secret.value, degree, tape));
    return all;
  }
  [[nodiscard]] const Values& coefficients() const { return coefficients_; }
  // Appends the coefficients of S(x, y) for this y.
  void append_row(const Field& field, Element y, Values& out) const;

 private:
  std::size_t width_;
  Values coefficients_;
};

}  // namespace qmpc
