#include <numbers>

#include "properties/paper/counting/statements.hpp"
#include "properties/paper/quorums/statements.hpp"

namespace qmpc {
namespace {

constexpr double euler = std::numbers::e;

// The largest ratio of an exact tail to its bound; `base` is e in Theorem 5.
double poisson_ratio(double base, std::size_t& points) {
  double worst = 0;
  for (const double mean : {0.5, 1.0, 2.5, 7.0, 14.0, 50.0, 154.0, 280.0}) {
    for (std::size_t x = 1; real(x) < 3 * mean + 10; ++x, ++points) {
      const double exact = real(x) < mean ? poisson_at_most(mean, x) : poisson_at_least(mean, x);
      worst = std::max(
          worst, std::exp(std::log(exact) + mean - real(x) * std::log(base * mean / real(x))));
    }
  }
  return worst;
}

Finding poisson_tails(const Effort& /*effort*/) {
  Finding finding{Evidence::computed};
  const double worst = poisson_ratio(euler, finding.trials);
  finding.require(worst <= 1, fmt::format("a tail is {:.3g} times its bound", worst),
                  Failure::counterexample);
  finding.conclude(
      fmt::format("means from 0.5 to 280: no exact tail is above {:.2f} of its bound", worst));
  std::size_t points = 0;
  finding.controls.push_back({"the bound with 2.6 in place of e", poisson_ratio(2.6, points) > 1});
  return finding;
}

// Against the prefactor 2k of the proof, which is below the one that the lemma states.
double bins_ratio(double exponent, std::size_t& points) {
  double worst = 0;
  for (std::size_t alpha = 2; alpha <= 600; alpha += 1 + alpha / 8) {
    for (std::size_t bins = 2; bins <= 4096; bins *= 2, ++points) {
      const auto bound = [&](double base) {
        return 2 * real(bins) * std::pow(base, exponent * real(alpha));
      };
      worst = std::max(
          {worst, some_bin_below(alpha * bins, bins, (alpha + 1) / 2).high / bound(2 / euler),
           some_bin_above(alpha * bins, bins, 3 * alpha / 2).high / bound(8 * euler / 27)});
    }
  }
  return worst;
}

Finding balls_in_bins(const Effort& /*effort*/) {
  Finding finding{Evidence::computed};
  const double worst = bins_ratio(0.5, finding.trials);
  finding.require(worst <= 1, fmt::format("a tail is {:.3g} times its bound", worst));
  finding.conclude(
      fmt::format("alpha from 2 to 600, 2 to 4096 bins: exact binomial tails stay below {:.2f} of "
                  "the proof's bound",
                  worst));
  std::size_t points = 0;
  finding.controls.push_back(
      {"the exponent 0.7 alpha in place of alpha/2", bins_ratio(0.7, points) > 1});
  return finding;
}

// With smaller constants stalls do occur, and their rate can be compared with the exact tails.
Finding shrunken_constants(const Effort& effort) {
  constexpr std::size_t n = 256;
  const std::size_t runs = effort.trials(1200);
  Finding finding{Evidence::sampled, true, {}, 2 * runs};
  std::vector<std::string> rows;
  std::vector<Interval> rates;
  for (const auto& [tau, spread] : {std::pair<std::size_t, double>{224, 3.5}, {160, 2.5}}) {
    const CountTree tree(CountParameters::repaired(n, tau, spread));
    std::size_t stalls = 0;
    for (std::size_t r = 0; r < runs; ++r)
      stalls += run_count(tree, tau, count_schedule(r), effort.seed * runs + r).fired ? 0U : 1U;
    const Interval measured = rates.emplace_back(confidence_limits(stalls, runs));
    const Interval predicted = stall_chance(tree.parameters());
    rows.push_back(fmt::format("{} log n: {} stalls, a rate in {}, predicted {}", spread, stalls,
                               measured.text(), predicted.text()));
    finding.require(stalls > 0 && measured.meets(predicted), rows.back());
  }
  finding.conclude(
      fmt::format("n = {}, limits wrong with chance 1e-6 each; {}", n, fmt::join(rows, "; ")));
  finding.controls.push_back(
      {"the prediction for twice the constant",
       !rates.back().meets(stall_chance(CountParameters::repaired(n, 160, 5)))});
  return finding;
}

Demonstration chernoff_constants(const Effort& /*effort*/) {
  constexpr double e = std::numbers::e;
  constexpr double n = 2048;
  const auto overflow = [](double prefactor, double log_n) {
    return prefactor * std::pow(8 * e / 27, 7 * log_n);
  };
  const auto allowed = [](double size, double log_n) {
    return 1 / (7 * std::pow(size, 1.1) * log_n);
  };
  const double log_n = std::log2(n);
  const double bins = n / (14 * log_n);
  const double stated = overflow(e * bins * std::sqrt(n), log_n) / allowed(n, log_n);
  const double proved = overflow(2 * bins, log_n) / allowed(n, log_n);
  const double exact = 7 * n * stall_chance(printed_count(2048, 1232)).high;
  return {stated > 1 && 3 / (7 * log_n) > 1 / (7 * n),
          fmt::format("at n = 2048, Lemma 11's step misses by {:.0f} times with the prefactor that "
                      "Lemma 10 states; Corollary 1's proof has D/(7 log n) for D/(7 n log n)",
                      stated),
          proved <= 1 && exact <= 1,
          fmt::format("with the prefactor 2k and base 2 the step holds ({:.2f} of its bound), and "
                      "the exact tail is {:.1e} of 1/(7n)",
                      proved, exact)};
}

}  // namespace

Interval stall_chance(const CountParameters& parameters) {
  Interval chance{0, 0};
  std::size_t balls = parameters.threshold;
  std::size_t bins = std::size_t{1} << parameters.subtrees.size();
  for (const CountParameters::Subtree& subtree : parameters.subtrees) {
    // Given that all earlier subtrees worked, this one gets exactly `balls`, independently of them.
    const Interval below = some_bin_below(balls, bins, subtree.quota);
    const Interval above = some_bin_above(balls, bins, subtree.quota + subtree.cap);
    chance.low += (1 - chance.low) * std::max(below.low, above.low);
    chance.high += (1 - chance.high) * std::min(1.0, below.high + above.high);
    balls -= std::min(balls, subtree.quota * bins);
    bins /= 2;
  }
  return chance;
}

const Check shrunken_constants_check{"shrunken-constants", shrunken_constants};
const Check poisson_tails_check{"poisson-tails", poisson_tails};
const Check balls_in_bins_check{"balls-in-bins", balls_in_bins};

Claim theorem_5() {
  return Claim("theorem-5", "Chernoff bounds for a Poisson variable")
      .checked("1. the lower tail", "exact tails for means from 0.5 to 280", {poisson_tails_check})
      .checked("2. the upper tail", "exact tails for means from 0.5 to 280", {poisson_tails_check});
}

Claim lemma_10() {
  return Claim("lemma-10", "Bounds on the least and the greatest load of balls in bins")
      .checked("the bound on a load below alpha/2",
               "exact binomial tails for alpha from 2 to 600 and 2 to 4096 bins",
               {balls_in_bins_check})
      .checked("the bound on a load above 3 alpha/2",
               "exact binomial tails for alpha from 2 to 600 and 2 to 4096 bins",
               {balls_in_bins_check})
      .proved("both bounds hold at every size, even with the prefactor k",
              "any number of balls and bins. The lemma is about no code, so the replay bears only "
              "on the other theorems of its folder",
              {"no_bin_is_light", "no_bin_is_heavy"}, quorums_replay_check)
      .supported_by({shrunken_constants_check})
      .erratum({"chernoff-constants", "Lemmas 10 and 11, Corollary 1", chernoff_constants, 19,
                Kind::typo});
}

}  // namespace qmpc
