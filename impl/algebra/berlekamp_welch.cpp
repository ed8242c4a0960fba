#include "impl/algebra/berlekamp_welch.hpp"

#include <algorithm>
#include <utility>

#include "impl/thresholds.hpp"

namespace qmpc {
namespace {

// Gauss-Jordan on rows whose last entry is the right-hand side. Free unknowns become 0, since a
// word with fewer errors than the radius gives a singular system of which any solution will do.
// The caller checks the solution.
Values solve(const Field& field, std::vector<Values> rows, std::size_t unknowns) {
  std::vector<std::size_t> pivots;
  pivots.reserve(unknowns);
  for (std::size_t column = 0; column < unknowns; ++column) {
    const std::size_t rank = pivots.size();
    std::size_t found = rank;
    while (found < rows.size() && rows[found][column] == Element{}) ++found;
    if (found == rows.size()) continue;
    std::swap(rows[rank], rows[found]);
    const Element scale = field.inverse(rows[rank][column]);
    for (Element& entry : rows[rank]) entry = field.mul(entry, scale);
    for (std::size_t r = 0; r < rows.size(); ++r) {
      if (r == rank) continue;
      const Element factor = field.negate(rows[r][column]);
      for (std::size_t c = column; c <= unknowns; ++c) {
        rows[r][c] = field.mul_add(factor, rows[rank][c], rows[r][c]);
      }
    }
    pivots.push_back(column);
  }
  Values solution(unknowns);
  for (std::size_t r = 0; r < pivots.size(); ++r) solution[pivots[r]] = rows[r].back();
  return solution;
}

// Interpolates through seats that have not been wrong yet. That costs no elimination, and it is the
// decoder's answer whenever it lands within the radius.
class Guess {
 public:
  Guess(const Field& field, const SharesBySeat& shares, std::size_t count, std::size_t degree,
        const std::vector<bool>& wrong)
      : shares_(&shares),
        basis_(shares, count, degree, wrong),
        radius_(threshold::decoding_radius(degree + 1 + basis_.others().size(), degree)),
        secrets_(basis_.at_zero(field)),
        predicted_(basis_.at_others(field)) {}

  std::optional<Element> secret(std::size_t k, std::vector<bool>& wrong) const {
    const Basis::Seats others = basis_.others();
    const auto differs = [&](std::size_t i) {
      return predicted_[i][k] != (*(*shares_)[others[i]])[k].value;
    };
    std::size_t errors = 0;
    for (std::size_t i = 0; i < others.size(); ++i) errors += differs(i) ? 1U : 0U;
    if (errors > radius_) return std::nullopt;
    for (std::size_t i = 0; errors > 0 && i < others.size(); ++i) {
      if (differs(i)) wrong[others[i]] = true;
    }
    return secrets_[k];
  }

 private:
  const SharesBySeat* shares_;
  Basis basis_;
  std::size_t radius_;
  Values secrets_;
  Matrix predicted_;
};

std::size_t count_present(const auto& word) {
  return static_cast<std::size_t>(
      std::ranges::count_if(word, [](const auto& entry) { return entry.has_value(); }));
}

}  // namespace

std::optional<Decoded> berlekamp_welch(const Field& field, const Points& points,
                                       std::span<const std::optional<Element>> word,
                                       std::size_t degree) {
  const std::size_t present = count_present(word);
  if (present <= degree) return std::nullopt;
  const std::size_t e = threshold::decoding_radius(present, degree);
  const std::size_t q_terms = e + degree + 1;

  // Q(x) = y E(x) at every point, for a monic E of degree e and a Q of degree at most e + degree.
  std::vector<Values> rows;
  rows.reserve(present);
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (!word[i]) continue;
    Values& row = rows.emplace_back(q_terms + e + 1);
    row[0] = {1};
    for (std::size_t j = 1; j < q_terms; ++j) row[j] = field.mul(row[j - 1], points[i]);
    for (std::size_t j = 0; j < e; ++j)
      row[q_terms + j] = field.negate(field.mul(*word[i], row[j]));
    row.back() = field.mul(*word[i], row[e]);
  }
  Polynomial q = solve(field, std::move(rows), q_terms + e);
  Polynomial locator(q.begin() + static_cast<std::ptrdiff_t>(q_terms), q.end());
  locator.push_back({1});
  q.resize(q_terms);

  auto quotient = divide_exactly(field, std::move(q), locator);
  if (!quotient) return std::nullopt;
  Decoded decoded{std::move(*quotient), {}};
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (word[i] && *word[i] != evaluate(field, decoded.polynomial, points[i])) {
      decoded.errors.push_back(i);
    }
  }
  if (decoded.errors.size() > e) return std::nullopt;
  return decoded;
}

std::optional<DecodedBatch> decode_batch(const Field& field, const SharesBySeat& shares,
                                         std::size_t count, std::size_t degree) {
  if (count_present(shares) <= degree) return std::nullopt;
  DecodedBatch batch{Values(count), std::vector<bool>(shares.size())};
  Guess guess(field, shares, count, degree, {});
  std::vector<bool> avoided;
  for (std::size_t k = 0; k < count; ++k) {
    if (const auto secret = guess.secret(k, batch.wrong)) {
      batch.secrets[k] = *secret;
      continue;
    }
    std::vector<std::optional<Element>> word(shares.size());
    for (std::size_t s = 0; s < shares.size(); ++s) {
      if (shares[s]) word[s] = (*shares[s])[k].value;
    }
    const auto decoded = berlekamp_welch(field, Points::of_seats(field, word.size()), word, degree);
    if (!decoded) return std::nullopt;
    batch.secrets[k] = decoded->polynomial[0];
    for (const std::size_t s : decoded->errors) batch.wrong[s] = true;
    if (k + 1 < count && std::exchange(avoided, batch.wrong) != batch.wrong)
      guess = Guess(field, shares, count, degree, batch.wrong);
  }
  return batch;
}

}  // namespace qmpc
