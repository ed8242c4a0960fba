#include "impl/runtime/algebra/berlekamp_welch.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "impl/runtime/thresholds.hpp"

namespace qmpc {
namespace {

// A solution of Q(x) = y E(x) at the points so far. Its weight is twice the degree of its leading
// term, where a term of E counts as if it were multiplied by the codeword, and wins a tie.
struct Solution {
  Polynomial q;
  Polynomial e;
  std::size_t weight = 0;

  [[nodiscard]] Element miss(const Field& field, Element x, Element y) const {
    return field.sub(evaluate(field, q, x), field.mul(y, evaluate(field, e, x)));
  }
  void add(const Field& field, Element times, const Solution& other) {
    for (const auto part : {&Solution::q, &Solution::e}) {
      Polynomial& sum = this->*part;
      const Polynomial& more = other.*part;
      sum.resize(std::max(sum.size(), more.size()));
      for (std::size_t i = 0; i < more.size(); ++i) sum[i] = field.mul_add(times, more[i], sum[i]);
    }
  }
  void vanish_at(const Field& field, Element x) {
    for (Polynomial* part : {&q, &e}) {
      part->insert(part->begin(), Element{});
      for (std::size_t i = 0; i + 1 < part->size(); ++i)
        (*part)[i] = field.mul_add(field.negate(x), (*part)[i + 1], (*part)[i]);
    }
    weight += 2;
  }
};

// The least solution that E leads, in which E is monic. The paper eliminates on all equations at
// once, in cubic time. Taking them one by one, with two solutions that generate all others, is
// quadratic.
Solution solve(const Field& field, const Points& points,
               std::span<const std::optional<Element>> word, std::size_t degree) {
  std::array<Solution, 2> basis{{{{{1}}, {}, 0}, {{}, {{1}}, 2 * degree + 1}}};
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (!word[i]) continue;
    const std::array misses{basis[0].miss(field, points[i], *word[i]),
                            basis[1].miss(field, points[i], *word[i])};
    std::size_t pivot = basis[0].weight < basis[1].weight ? 0 : 1;
    if (misses.at(pivot) == Element{}) pivot = 1 - pivot;
    const Element ratio = field.mul(misses.at(1 - pivot), field.inverse(misses.at(pivot)));
    basis.at(1 - pivot).add(field, field.negate(ratio), basis.at(pivot));
    basis.at(pivot).vanish_at(field, points[i]);
  }
  return std::move(basis[1]);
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

  // Within the radius, E vanishes just at the errors, and Q is the codeword times E.
  auto [q, locator, weight] = solve(field, points, word, degree);
  locator.resize(weight / 2 - degree + 1);
  q.resize(locator.size() + degree);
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
