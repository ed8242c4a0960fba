#include <algorithm>
#include <numeric>
#include <set>

#include <flint/nmod.h>
#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

#include "impl/runtime/algebra/berlekamp_welch.hpp"
#include "impl/runtime/algebra/tests/support.hpp"

namespace qmpc {
namespace {

class FlintPolynomial {
 public:
  FlintPolynomial(const Field& field, const Polynomial& from) {
    nmod_poly_init(&poly_, field.prime());
    for (std::size_t i = 0; i < from.size(); ++i)
      nmod_poly_set_coeff_ui(&poly_, static_cast<slong>(i), from[i].residue);
  }
  FlintPolynomial(const FlintPolynomial&) = delete;
  FlintPolynomial& operator=(const FlintPolynomial&) = delete;
  ~FlintPolynomial() { nmod_poly_clear(&poly_); }

  nmod_poly_struct* get() { return &poly_; }
  Element at(Element x) { return {nmod_poly_evaluate_nmod(&poly_, x.residue)}; }
  Polynomial coefficients(std::size_t count) {
    Polynomial all(count);
    for (std::size_t i = 0; i < count; ++i)
      all[i] = {nmod_poly_get_coeff_ui(&poly_, static_cast<slong>(i))};
    return all;
  }

 private:
  nmod_poly_struct poly_{};
};

class Algebra : public testing::TestWithParam<std::uint64_t> {
 protected:
  Values draw(std::size_t count) {
    Values values(count);
    for (Element& value : values) value = stream.element(field);
    return values;
  }
  std::size_t some_points() {
    return 1 + stream.below(std::min<std::uint64_t>(field.prime() - 1, 20));
  }

  Field field{GetParam()};
  Stream stream{1, "algebra", GetParam()};
};

INSTANTIATE_TEST_SUITE_P(Primes, Algebra,
                         testing::Values(5, 7, 131, 65537, default_prime, (1ULL << 62U) - 57));

TEST_P(Algebra, FieldAgreesWithFlint) {
  nmod_t mod;
  nmod_init(&mod, field.prime());
  Values samples = draw(60);
  for (const std::int64_t edge : {0, 1, 2, 127, 128, -1, -2, -127, -128})
    samples.push_back(field.of(edge));
  for (const Element a : samples) {
    if (a != Element{}) {
      ASSERT_EQ(field.inverse(a).residue, n_invmod(a.residue, field.prime()));
    }
    for (const Element b : samples) {
      ASSERT_EQ(field.add(a, b).residue, nmod_add(a.residue, b.residue, mod));
      ASSERT_EQ(field.sub(a, b).residue, nmod_sub(a.residue, b.residue, mod));
      ASSERT_EQ(field.mul(a, b).residue, nmod_mul(a.residue, b.residue, mod));
      ASSERT_EQ(field.mul_add(a, b, a).residue,
                nmod_add(nmod_mul(a.residue, b.residue, mod), a.residue, mod));
    }
  }
  EXPECT_EQ(field.add(field.of(INT64_MIN), field.of(INT64_MAX)), field.of(-1));
  EXPECT_THROW(static_cast<void>(field.inverse({})), std::logic_error);
}

TEST_P(Algebra, ProductsAndQuotientsAgreeWithFlint) {
  for (int trial = 0; trial < 100; ++trial) {
    const Polynomial a = draw(1 + stream.below(9));
    Polynomial monic = draw(1 + stream.below(6));
    monic.push_back({1});
    FlintPolynomial expected(field, a);
    nmod_poly_mul(expected.get(), expected.get(), FlintPolynomial(field, monic).get());
    Polynomial product = multiply(field, a, monic);
    ASSERT_EQ(product, expected.coefficients(product.size()));
    ASSERT_EQ(divide_exactly(field, product, monic), a);
    product[0] = field.add(product[0], {1});
    ASSERT_FALSE(divide_exactly(field, product, monic));
  }
}

TEST_P(Algebra, InterpolationAgreesWithFlint) {
  for (int trial = 0; trial < 100; ++trial) {
    const Values drawn = draw(some_points());
    const std::set<Element> distinct(drawn.begin(), drawn.end());
    const Values xs(distinct.begin(), distinct.end());
    const Values ys = draw(xs.size());
    std::vector<ulong> raw_xs;
    std::vector<ulong> raw_ys;
    for (std::size_t i = 0; i < xs.size(); ++i) {
      raw_xs.push_back(xs[i].residue);
      raw_ys.push_back(ys[i].residue);
    }
    FlintPolynomial expected(field, {});
    nmod_poly_interpolate_nmod_vec(expected.get(), raw_xs.data(), raw_ys.data(), std::ssize(xs));
    const Interpolation interpolation(field, xs);
    ASSERT_EQ(interpolation.polynomial(ys), expected.coefficients(xs.size()));
    for (const Element x : {Element{}, xs[0], stream.element(field)}) {
      ASSERT_EQ(dot(field, interpolation.weights(x), ys), expected.at(x));
    }
  }
}

TEST_P(Algebra, BivariateRowsCrossAndShareThePolynomial) {
  SeededTape tape(field, stream);
  for (std::size_t degree = 0; degree < 4; ++degree) {
    const Polynomial shared = random_polynomial({3}, degree, tape);
    const Bivariate s(shared, tape);
    Values one;
    Values other;
    s.append_row(field, {2}, one);
    s.append_row(field, {4}, other);
    EXPECT_EQ(FlintPolynomial(field, one).at({4}), FlintPolynomial(field, other).at({2}));
    EXPECT_EQ(one[0], FlintPolynomial(field, shared).at({2}));
    EXPECT_EQ(shares_of(field, shared, Points::of_seats(field, 4))[3].value, other[0]);
    EXPECT_EQ(shared[0], Element{3});
  }
}

TEST_P(Algebra, DecodersCorrectErrorsAndErasuresInFlintsCodewords) {
  std::size_t corrected = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const std::size_t points = some_points();
    const std::size_t degree = stream.below(points);
    const std::size_t erasures = stream.below(points - degree);
    const std::size_t errors = stream.below((points - erasures - degree - 1) / 2 + 1);
    std::vector<std::size_t> order(points);
    std::iota(order.begin(), order.end(), 0);
    stream.shuffle(order);

    SharesBySeat batch(points);
    DecodedBatch expected{{}, std::vector<bool>(points)};
    for (std::size_t k = 0; k < 3; ++k) {
      const Polynomial polynomial = draw(degree + 1);
      std::vector<std::optional<Element>> word(points);
      std::vector<std::size_t> wrong;
      for (std::size_t i = erasures; i < points; ++i) {
        const std::size_t s = order[i];
        word[s] = FlintPolynomial(field, polynomial).at({s + 1});
        if (i < erasures + errors && i % 3 != k) {
          word[s] = field.add(*word[s], {1 + stream.below(field.prime() - 1)});
          wrong.push_back(s);
          expected.wrong[s] = true;
        }
        (k == 0 ? batch[s].emplace() : *batch[s]).push_back({*word[s]});
      }
      std::ranges::sort(wrong);
      const auto decoded = berlekamp_welch(field, Points::of_seats(field, points), word, degree);
      ASSERT_TRUE(decoded);
      ASSERT_EQ(decoded->polynomial, polynomial);
      ASSERT_EQ(decoded->errors, wrong);
      expected.secrets.push_back(polynomial[0]);
      corrected += wrong.size();
    }
    const auto decoded = decode_batch(field, batch, 3, degree);
    ASSERT_TRUE(decoded);
    ASSERT_EQ(decoded->secrets, expected.secrets);
    ASSERT_EQ(decoded->wrong, expected.wrong);
  }
  EXPECT_GT(corrected, 0U);
}

TEST(Decoder, FailsCleanlyWithTooFewPoints) {
  const Field field(7);
  const std::vector<std::optional<Element>> word{Element{1}, {}, {}, {}};
  EXPECT_FALSE(berlekamp_welch(field, Points::of_seats(field, 4), word, 1));
  EXPECT_FALSE(decode_batch(field, {std::vector<Share>(1), {}, {}, {}}, 1, 1));
}

TEST(Primality, AgreesWithFlint) {
  Stream stream(1, "primes");
  std::vector<std::uint64_t> candidates{3215031751, 3825123056546413051, 341550071728321,
                                        default_prime};
  for (std::uint64_t i = 0; i < 3000; ++i)
    candidates.insert(candidates.end(), {i, stream.word() | 1U});
  for (const std::uint64_t candidate : candidates)
    ASSERT_EQ(is_prime(candidate), n_is_prime(candidate) != 0) << candidate;
  EXPECT_TRUE(refuses([] { Field(91); }, "not a prime"));
  EXPECT_TRUE(refuses([] { Field(18446744073709551557ULL); }, "too large"));
}

TEST(Streams, DependOnSeedLabelAndIndexAndOnNothingElse) {
  const std::set<std::uint64_t> words{Stream(1, "a", 0).word(), Stream(2, "a", 0).word(),
                                      Stream(1, "b", 0).word(), Stream(1, "a", 1).word(),
                                      Stream(1, "a", 0).word()};
  EXPECT_EQ(words.size(), 4U);
  Stream stream(1, "a");
  std::set<std::uint64_t> drawn;
  for (int i = 0; i < 1000; ++i) drawn.insert(stream.word());
  EXPECT_EQ(drawn.size(), 1000U);
}

TEST(KnownFaults, NoShareIsGivenAtZeroOrAtARepeatedPoint) {
  const Field field(7);
  const auto points = [&](const std::vector<std::uint64_t>& integers) {
    return Points(field, integers).size();
  };
  EXPECT_TRUE(refuses([&] { points({0, 2}); }, "its share is the secret"));
  EXPECT_TRUE(refuses([&] { points({1, 7}); }, "its share is the secret"));
  EXPECT_TRUE(refuses([&] { points({1, 1, 3}); }, "repeats"));
  EXPECT_TRUE(refuses([&] { points({1, 8}); }, "repeats"));
  EXPECT_TRUE(refuses([&] { Points::of_seats(field, 7); }, "too small"));
  EXPECT_EQ(points({1, 9, 6}), 3U);
  EXPECT_EQ(Points::of_seats(field, 6).size(), 6U);
}

// Turns one raw word into a coefficient with the product's own sampler, or with a faulty one.
class WordTape final : public Tape {
 public:
  WordTape(std::uint64_t word, bool reduce) : word_(word), reduce_(reduce) {}
  void draw(Use /*use*/, std::span<Element> out) override {
    out[0] = {reduce_ ? word_ % 7
                      : uniform_below(7, [&] { return words_read++ == 0 ? word_ : 0; })};
  }
  int words_read = 0;

 private:
  std::uint64_t word_;
  bool reduce_;
};

TEST(KnownFaults, SharesOfZeroAndOfOneAreDistributedAlike) {
  const Field field(7);
  const auto shares = [&](Element secret, bool reduce) {
    std::multiset<std::pair<std::size_t, Element>> seen;
    for (std::uint64_t word = 0; word < 64; ++word) {
      WordTape tape(word, reduce);
      const auto all =
          shares_of(field, random_polynomial(secret, 1, tape), Points::of_seats(field, 4));
      // A rejected word starts the draw afresh, so only accepted ones shape the distribution.
      for (std::size_t seat = 0; tape.words_read <= 1 && seat < 4; ++seat)
        seen.emplace(seat, all[seat].value);
    }
    return seen;
  };
  EXPECT_EQ(shares({0}, false), shares({1}, false));
  EXPECT_EQ(shares({0}, false).size(), 56U * 4);
  EXPECT_NE(shares({0}, true), shares({1}, true));
}

TEST(KnownFaults, TheDecoderGivesANearCodewordOrFailsOnEveryWord) {
  const Field field(7);
  std::size_t decodable = 0;
  for (std::uint64_t code = 0; code < 2401; ++code) {
    std::vector<std::optional<Element>> word;
    SharesBySeat batch;
    for (std::uint64_t rest = code; word.size() < 4; rest /= 7)
      batch.emplace_back(std::vector{Share{*word.emplace_back(Element{rest % 7})}});
    std::optional<Polynomial> nearest;
    for (std::uint64_t line = 0; line < 49; ++line) {
      int agree = 0;
      for (std::uint64_t x = 1; x <= 4; ++x)
        agree += word[x - 1] == Element{(line % 7 + line / 7 * x) % 7} ? 1 : 0;
      if (agree >= 3) nearest = elements({line % 7, line / 7});
    }
    const auto decoded = berlekamp_welch(field, Points::of_seats(field, 4), word, 1);
    const auto batched = decode_batch(field, batch, 1, 1);
    ASSERT_EQ(decoded ? std::optional(decoded->polynomial) : std::nullopt, nearest);
    ASSERT_EQ(batched ? batched->secrets : Values(), nearest ? Values{nearest->front()} : Values());
    if (nearest) ++decodable;
  }
  EXPECT_EQ(decodable, 49U * (1 + 4 * 6));
}

}  // namespace
}  // namespace qmpc
