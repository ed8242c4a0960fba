#include "impl/algebra/batch.hpp"

#include <algorithm>

#include <boost/unordered/unordered_flat_map.hpp>

#include "impl/algebra/polynomial.hpp"

namespace qmpc {
namespace {

enum class Table : std::uint8_t { vandermonde, to_zero, to_others };

// The matrix lasts until the next call. `build` gets a field whose count nobody reads.
template <class Build>
const Matrix& remembered(const Field& field, Table table, const Basis::Seats& from,
                         const Basis::Seats& to, Build build) {
  // Corrupt seats decide which shares are missing, so the store must not grow without bound.
  constexpr std::size_t most_entries = std::size_t{1} << 22U;
  using Key = std::vector<std::uint64_t>;
  thread_local boost::unordered_flat_map<Key, Matrix> known;
  thread_local std::size_t entries = 0;
  thread_local Key key;
  key.resize(2 + from.size() + to.size());
  key[0] = field.prime();
  key[1] = 4 * from.size() + static_cast<std::uint64_t>(table);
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

Values points_of(const Basis::Seats& seats) {
  Values points;
  for (const std::size_t seat : seats) points.push_back(point_of(SeatId(seat)));
  return points;
}

Matrix lagrange_matrix(const Field& field, const Basis::Seats& from, const Values& targets) {
  const Interpolation interpolation(field, points_of(from));
  Matrix weights(targets.size(), from.size());
  for (std::size_t r = 0; r < targets.size(); ++r)
    std::ranges::copy(interpolation.weights(targets[r]), weights[r].begin());
  return weights;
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
  return product(field, remembered(field, Table::vandermonde, {width}, {seats}, build),
                 coefficients);
}

Basis::Basis(const SharesBySeat& shares, std::size_t count, std::size_t degree,
             const std::vector<bool>& suspects)
    : shares_(0, 0) {
  for (const bool suspected : {false, true}) {
    for (std::size_t s = 0; s < shares.size(); ++s) {
      if (shares[s] && suspected == (s < suspects.size() && suspects[s]))
        (seats_.size() <= degree ? seats_ : others_).push_back(s);
    }
  }
  shares_ = Matrix(seats_.size(), count);
  for (std::size_t i = 0; i < seats_.size(); ++i) {
    for (std::size_t k = 0; k < count; ++k) shares_[i][k] = (*shares[seats_[i]])[k].value;
  }
}

Matrix Basis::at_others(const Field& field) const {
  const auto build = [&](const Field& f) { return lagrange_matrix(f, seats_, points_of(others_)); };
  return product(field, remembered(field, Table::to_others, seats_, others_, build), shares_);
}

Values Basis::at_zero(const Field& field) const {
  const auto build = [&](const Field& f) { return lagrange_matrix(f, seats_, Values(1)); };
  return product(field, remembered(field, Table::to_zero, seats_, {}, build), shares_).copy_of(0);
}

}  // namespace qmpc
