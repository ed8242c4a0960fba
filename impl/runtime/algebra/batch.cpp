#include "impl/runtime/algebra/batch.hpp"

#include <algorithm>
#include <numeric>

#include "impl/runtime/algebra/hash_tables.hpp"
#include "impl/runtime/algebra/polynomial.hpp"

namespace qmpc {
namespace {

enum class Table : std::uint8_t { vandermonde, to_zero, to_others, to_coefficients, to_next };

using Key = std::vector<std::uint64_t>;
struct KeyHash {
  std::size_t operator()(const Key& key) const {
    std::size_t hash = 0;
    for (const std::uint64_t word : key) hash = hash * 0x9E3779B97F4A7C15 + word;
    return hash;
  }
};

// The matrix lasts until the next call. `build` gets a field whose count nobody reads.
template <class Build>
const Matrix& remembered(const Field& field, Table table, Basis::Seats from, Basis::Seats to,
                         Build build) {
  // Corrupt seats decide which shares are missing, so the store must not grow without bound.
  constexpr std::size_t most_entries = std::size_t{1} << 22U;
  thread_local HashMap<Key, Matrix, KeyHash> known;
  thread_local std::size_t entries = 0;
  thread_local Key key;
  key.resize(2 + from.size() + to.size());
  key[0] = field.prime();
  key[1] = 8 * from.size() + static_cast<std::uint64_t>(table);
  std::ranges::copy(to, std::ranges::copy(from, key.begin() + 2).out);
  if (const auto found = known.find(key); found != known.end()) return found->second;
  if (entries > most_entries) {
    known.clear();
    entries = 0;
  }
  const Matrix& built = known.emplace(key, build(Field(field))).first->second;
  entries += built.rows() * built.columns() + key.size();
  return built;
}

Values points_of(Basis::Seats seats) {
  Values points;
  for (const std::size_t seat : seats) points.push_back(point_of(SeatId(seat)));
  return points;
}

Matrix lagrange_matrix(const Field& field, Basis::Seats from, const Values& targets) {
  const Interpolation interpolation(field, points_of(from));
  Matrix weights(targets.size(), from.size());
  for (std::size_t r = 0; r < targets.size(); ++r)
    std::ranges::copy(interpolation.weights(targets[r]), weights[r].begin());
  return weights;
}

Matrix inverse_vandermonde(const Field& field, Basis::Seats seats) {
  const Interpolation interpolation(field, points_of(seats));
  Matrix inverse(seats.size(), seats.size());
  for (std::size_t s = 0; s < seats.size(); ++s) {
    Values unit(seats.size());
    unit[s] = {1};
    const Polynomial lagrange = interpolation.polynomial(unit);
    for (std::size_t i = 0; i < seats.size(); ++i) inverse[i][s] = lagrange[i];
  }
  return inverse;
}

Matrix vandermonde(const Field& field, std::size_t seats, std::size_t width) {
  Matrix powers(seats, width);
  for (std::size_t s = 0; s < seats; ++s) {
    Element power{1};
    for (Element& entry : powers[s]) power = field.mul(entry = power, point_of(SeatId(s)));
  }
  return powers;
}

}  // namespace

Matrix evaluate_at_seats(const Field& field, std::span<const Element> polynomials,
                         std::size_t width, std::size_t seats) {
  Matrix coefficients(width, polynomials.size() / width);
  for (std::size_t k = 0; k < coefficients.columns(); ++k) {
    for (std::size_t i = 0; i < width; ++i) coefficients[i][k] = polynomials[k * width + i];
  }
  const auto build = [&](const Field& f) { return vandermonde(f, seats, width); };
  return product(field, remembered(field, Table::vandermonde, {&width, 1}, {&seats, 1}, build),
                 coefficients);
}

Matrix hyper_invertible_product(const Field& field, const Matrix& values) {
  const std::size_t rows = values.rows();
  const auto build = [&](const Field& f) {
    std::vector<std::size_t> seats(rows);
    std::iota(seats.begin(), seats.end(), 0);
    Values next;
    for (const std::size_t seat : seats) next.push_back({(rows + seat + 1) % f.prime()});
    return lagrange_matrix(f, seats, next);
  };
  return product(field, remembered(field, Table::to_next, {&rows, 1}, {}, build), values);
}

Basis::Basis(const SharesBySeat& shares, std::size_t count, std::size_t degree,
             const std::vector<bool>& suspects)
    : order_(shares.size(), boost::container::default_init), shares_(0, 0) {
  for (const bool suspected : {false, true}) {
    for (std::size_t s = 0; s < (suspected ? suspects.size() : shares.size()); ++s) {
      if (shares[s] && suspected == (s < suspects.size() && suspects[s])) order_[present_++] = s;
    }
  }
  shares_ = Matrix(std::min(present_, degree + 1), count);
  for (std::size_t i = 0; i < shares_.rows(); ++i)
    std::ranges::transform(std::span(*shares[order_[i]]).first(count), shares_[i].begin(),
                           &Share::value);
}

Matrix Basis::at_others(const Field& field) const {
  const auto build = [&](const Field& f) {
    return lagrange_matrix(f, seats(), points_of(others()));
  };
  return product(field, remembered(field, Table::to_others, seats(), others(), build), shares_);
}

Values Basis::at_zero(const Field& field) const {
  const auto build = [&](const Field& f) { return lagrange_matrix(f, seats(), Values(1)); };
  return product(field, remembered(field, Table::to_zero, seats(), {}, build), shares_).copy_of(0);
}

Values Basis::coefficients(const Field& field) const {
  const auto build = [&](const Field& f) { return inverse_vandermonde(f, seats()); };
  const Matrix by_power =
      product(field, remembered(field, Table::to_coefficients, seats(), {}, build), shares_);
  Values polynomials(by_power.rows() * by_power.columns());
  for (std::size_t k = 0; k < by_power.columns(); ++k) {
    for (std::size_t i = 0; i < by_power.rows(); ++i)
      polynomials[k * by_power.rows() + i] = by_power[i][k];
  }
  return polynomials;
}

}  // namespace qmpc
