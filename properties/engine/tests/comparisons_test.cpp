#include "properties/engine/flaws.hpp"
#include "properties/engine/tests/support.hpp"
#include "properties/views/compare.hpp"
#include "runs/examples.hpp"

namespace qmpc {
namespace {

// A world that draws x, y and z, and shows some function of them.
Sampler showing(const std::function<Values(Element, Element, Element)>& show) {
  return [show](Tape& tape) {
    Values draws(3);
    tape.draw(Use::mask, draws);
    View view;
    view.add_output(0, PartyId(1), show(draws[0], draws[1], draws[2]));
    return view;
  };
}

// Every coordinate is a random polynomial of low degree. Exhaustion knows the truth about these,
// and the same integer coefficients give the same structure at the large field.
struct RandomMap {
  std::vector<std::array<std::int64_t, 5>> rows;

  explicit RandomMap(Stream& stream) : rows(3) {
    for (auto& row : rows) {
      for (std::size_t i = 0; i < row.size(); ++i)
        row.at(i) = stream.below(i < 3 ? 2 : 6) == 0 ? 1 : 0;
    }
  }
  [[nodiscard]] Sampler over(const Field& f) const {
    return showing([this, &f](Element x, Element y, Element z) {
      Values shown;
      for (const auto& c : rows) {
        shown.push_back(dot(f, Values{x, y, z, f.mul(x, y), f.mul(y, z)},
                            Values{f.of(c[0]), f.of(c[1]), f.of(c[2]), f.of(c[3]), f.of(c[4])}));
      }
      return shown;
    });
  }
};

TEST(Comparisons, TheExactMethodNeverContradictsExhaustion) {
  const Field small(7);
  const Field large;
  Stream stream(1, "maps");
  std::map<Comparison::Outcome, int> outcomes;
  for (std::uint64_t trial = 0; trial < 400; ++trial) {
    const RandomMap a(stream);
    const RandomMap b(stream);
    const Comparison exact = compare_exactly(large, a.over(large), b.over(large), trial);
    ++outcomes[exact.outcome];
    if (exact.outcome == Comparison::Outcome::inconclusive) continue;
    ASSERT_EQ(exact.outcome, compare_exhaustively(small, a.over(small), b.over(small)).outcome)
        << trial;
  }
  EXPECT_EQ(outcomes.size(), 3U);
}

TEST(Comparisons, TheExactMethodSeesThroughAProduct) {
  const Field f;
  const Sampler product =
      showing([&](Element x, Element y, Element) { return Values{x, y, f.mul(x, y)}; });
  const Sampler shifted = showing([&](Element x, Element y, Element z) {
    return Values{f.add(x, y), z, f.mul(f.add(x, y), z)};
  });
  const Sampler square =
      showing([&](Element x, Element y, Element) { return Values{x, y, f.mul(x, x)}; });
  EXPECT_TRUE(compare_exactly(f, product, shifted, 1).same());
  EXPECT_TRUE(compare_exactly(f, product, square, 1).different());
}

TEST(Comparisons, EachMethodSaysWhenItCannotTell) {
  constexpr auto inconclusive = Comparison::Outcome::inconclusive;
  const Field large;
  const Sampler uniform = showing([](Element x, Element, Element) { return Values{x}; });
  const Sampler branching =
      showing([](Element x, Element, Element) { return Values(1 + x.residue % 2); });
  EXPECT_EQ(compare_exactly(large, branching, uniform, 1).outcome, inconclusive);
  EXPECT_EQ(compare_exactly(large, flaws::opened_product(large, {2}, {3}, false),
                            flaws::opened_product_simulator(large, {6}), 1)
                .outcome,
            inconclusive);
  EXPECT_EQ(compare_exactly(Field(7), uniform, uniform, 1).outcome, inconclusive);
  EXPECT_EQ(compare_exhaustively(large, uniform, uniform).outcome, inconclusive);
  EXPECT_EQ(compare_by_sampling(large, uniform, uniform, 1).outcome, inconclusive);
}

TEST(Comparisons, ExhaustionWeighsTapesOfDifferentLengths) {
  const Sampler sometimes_twice = [](Tape& tape) {
    const Element first = tape.element(Use::mask);
    if (first == Element{}) tape.element(Use::mask);
    View view;
    view.add_output(0, PartyId(1), {first});
    return view;
  };
  const Comparison comparison = compare_exhaustively(
      Field(5), sometimes_twice, showing([](Element x, Element, Element) { return Values{x}; }));
  EXPECT_TRUE(comparison.same());
  EXPECT_EQ(comparison.runs, 9U + 125U);
}

TEST(Comparisons, SamplingSeesWhatNoSingleValueOrPairShows) {
  const Field f(5);
  const Sampler sum =
      showing([&](Element x, Element y, Element) { return Values{x, y, f.add(x, y)}; });
  const Sampler free = showing([](Element x, Element y, Element z) { return Values{x, y, z}; });
  const Comparison comparison = compare_by_sampling(f, sum, free, 1);
  EXPECT_TRUE(comparison.different());
  EXPECT_NE(comparison.detail.find("affine relation"), std::string::npos);
  for (std::uint64_t seed = 1; seed <= 100; ++seed)
    EXPECT_TRUE(compare_by_sampling(f, free, free, seed, {50, 200}).same());
}

// The flat seating multiplies products, which the exact method cannot follow.
TEST(UnbrokenMpc, PassesTheSampledComparison) {
  const Circuit cube{Domain::field,
                     {1, 1},
                     {{0, 0, 0, 1, WireId(0), WireId(1)}, {1, 1, 0, 1, WireId(2), WireId(0)}},
                     {{WireId(3)}}};
  for (std::uint64_t seed = 1; seed <= (depth_factor() > 1 ? 100 : 2); ++seed) {
    const Worlds worlds(Example{.corrupt = {1 + seed % 4},
                                .attack = attack_named("random"),
                                .seating = seed % 2 == 0 ? Seating::lean : Seating::flat,
                                .prime = 5,
                                .circuit = cube,
                                .seed = seed}
                            .scenario());
    const Comparison comparison =
        compare_by_sampling(Field(5), worlds.real(), worlds.ideal(), seed, {400, 500});
    EXPECT_TRUE(comparison.same()) << "seed " << seed << ": " << comparison.detail;
  }
}

}  // namespace
}  // namespace qmpc
