#include "properties/engine/flaws.hpp"
#include "properties/engine/heap.hpp"
#include "properties/engine/tests/support.hpp"
#include "properties/engine/view_check.hpp"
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

// It sends s + r, but now and then with r = 0.
TEST(Comparisons, TheExactMethodNeverPassesARareLeak) {
  const Field f;
  const Sampler uniform = showing([](Element r, Element, Element) { return Values{r}; });
  for (const std::uint64_t odds : {10U, 100U}) {
    const auto padded = [&f, odds](Element r) {
      return f.add({5}, r.residue % odds == 7 ? Element{} : r);
    };
    const Sampler leaking = showing([&](Element r, Element, Element) { return Values{padded(r)}; });
    // The same where the view has a product, which the linear algebra leaves free.
    const Sampler product =
        showing([&](Element x, Element y, Element) { return Values{x, y, f.mul(x, y)}; });
    const Sampler betraying = showing([&](Element x, Element y, Element z) {
      return Values{x, y, z.residue % odds == 7 ? Element{5} : f.mul(x, y)};
    });
    for (std::uint64_t seed = test_seed(); seed < test_seed() + 200; ++seed) {
      ASSERT_TRUE(compare_exactly(f, leaking, uniform, seed).branched) << odds << " " << seed;
      ASSERT_TRUE(compare_exactly(f, betraying, product, seed).branched) << odds << " " << seed;
    }
    // Two worlds that branch alike are not called different.
    EXPECT_TRUE(compare_exactly(f, leaking, leaking, test_seed()).branched);
  }
  const Comparison sound = compare_exactly(f, uniform, uniform, test_seed());
  EXPECT_TRUE(sound.same());
  EXPECT_NE(sound.detail.find("with chance 0.22% is noticed"), std::string::npos);
}

TEST(Comparisons, EachMethodNamesAWitness) {
  const auto details = [](std::uint64_t prime) {
    const Field f(prime);
    const Sampler sum =
        showing([&](Element x, Element y, Element) { return Values{x, y, f.add(x, y)}; });
    const Sampler free = showing([](Element x, Element y, Element z) { return Values{x, y, z}; });
    if (prime == default_prime)
      return std::vector{compare_exactly(f, sum, free, test_seed()).detail};
    return std::vector{compare_exhaustively(f, sum, free).detail,
                       compare_by_sampling(f, sum, free, test_seed()).detail};
  };
  for (const std::uint64_t prime : {default_prime, std::uint64_t{5}}) {
    for (const std::string& detail : details(prime))
      EXPECT_NE(detail.find("value 3 of the output of P1"), std::string::npos) << detail;
  }
  EXPECT_NE(details(default_prime)[0].find("given value 1 of the output of P1 and value 2"),
            std::string::npos);
  const Sampler one = showing([](Element x, Element, Element) { return Values{x}; });
  const Sampler two = showing([](Element x, Element y, Element) { return Values{x, y}; });
  EXPECT_EQ(compare_exactly(Field(), one, two, test_seed()).detail,
            "the output of P1 has 1 values from protocol 1 in the real world, and 2 values from "
            "protocol 1 in the ideal one");
}

TEST(Comparisons, RelationsShowAmongUpToThreeValues) {
  const Field f;
  // The last value is the sum of so many others, and of a secret.
  const auto world = [&f](std::size_t terms, Element secret) -> Sampler {
    return [&f, terms, secret](Tape& tape) {
      Values shown(5);
      tape.draw(Use::mask, shown);
      shown.back() = secret;
      for (std::size_t k = 0; k < terms; ++k)
        shown.back() = f.mul_add({k + 2}, shown[k], shown.back());
      View view;
      view.add_output(0, PartyId(1), shown);
      return view;
    };
  };
  const auto compare = [&](const Sampler& real, const Sampler& ideal) {
    return compare_relations(f, real, ideal, test_seed(), 20);
  };
  for (std::size_t terms = 0; terms <= 2; ++terms) {
    EXPECT_TRUE(compare(world(terms, {1}), world(terms, {1})).same());
    EXPECT_TRUE(compare(world(terms, {1}), world(terms, {2})).different());
    EXPECT_TRUE(compare(world(4, {1}), world(terms, {1})).different());
  }
  EXPECT_EQ(compare(world(1, {1}), world(4, {1})).detail,
            "in the real world value 1 of the output of P1 has one value, given value 5 of the "
            "output of P1; in the ideal world it has another");
  // That is its limit.
  EXPECT_TRUE(compare(world(3, {1}), world(3, {2})).same());

  const Sampler coin = showing([](Element x, Element, Element) { return Values{{x.residue % 2}}; });
  for (std::uint64_t seed = test_seed(); seed < test_seed() + 200; ++seed)
    ASSERT_FALSE(compare_relations(f, coin, coin, seed, 20).different()) << seed;
}

TEST(Comparisons, RelationsTakeInWhatAnOpeningShows) {
  const Field f;
  const auto told = [&](Element product) {
    return compare_relations(f, flaws::opened_product(f, {2}, {3}, true),
                             flaws::opened_product_simulator(f, product), test_seed(), 20);
  };
  EXPECT_TRUE(told({6}).same());
  EXPECT_TRUE(told({7}).different());
  EXPECT_NE(told({7}).detail.find("the secret behind value 1 of vss.opening"), std::string::npos);
}

// No round then parts the inputs from the outputs.
TEST(ViewChecks, SimulateACorruptOwnerInALinearCircuitWithoutProducts) {
  const Worlds worlds(Example{.corrupt = {1},
                              .seating = Seating::flat,
                              .circuit = Example::one_gate(gates::add(WireId(0), WireId(1))),
                              .seed = test_seed(),
                              .cmpc = Cmpc::linear}
                          .scenario());
  EXPECT_TRUE(compare_exactly(Field(), worlds.real(), worlds.ideal(), test_seed(), 10).same());
}

// The flat seating multiplies products.
TEST(ViewChecks, SampleWhatTheExactMethodCannotDescribe) {
  const Example e{.attack = attack_named("wrong-share"), .seating = Seating::flat};
  Example cube = e;
  cube.circuit = {Domain::field,
                  {1, 1, 1},
                  {gates::multiply(WireId(0), WireId(1)), gates::multiply(WireId(3), WireId(3)),
                   gates::multiply(WireId(4), WireId(2))},
                  {{WireId(5)}}};
  ViewCheck check(Evidence::exact, {test_seed()});
  const Finding finding =
      check.against(check.scenario_of(e), "").against(check.scenario_of(cube), "").done();
  EXPECT_TRUE(finding.passed) << finding.summary;
  EXPECT_EQ(finding.evidence, Evidence::sampled);
  for (const char* words :
       {"1 by the exact method", "1 by the sampled method",
        "2 synchronous in the flat seating (q = 4; n <= 4; t <= 1; gates <= 3, products <= 3)"})
    EXPECT_NE(finding.summary.find(words), std::string::npos) << finding.summary;
}

TEST(Heap, IsMeasuredOnlyUnderAWatch) {
  if (heap_in_use() == 0) {  // The sanitizers always count.
    EXPECT_FALSE(heap_is_measured());
  }
  HeapWatch watch;
  EXPECT_TRUE(heap_is_measured());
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
