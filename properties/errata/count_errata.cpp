#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "adversaries/corruption.hpp"
#include "impl/quorums/random_quorums.hpp"
#include "impl/quorums/sizing.hpp"
#include "properties/counting/count_run.hpp"
#include "properties/counting/tails.hpp"
#include "properties/errata/errata.hpp"
#include "spec/error.hpp"
#include "spec/functionalities/build_quorums.hpp"

namespace qmpc {
namespace {

bool fires(const CountParameters& parameters, std::size_t flags, const Effort& effort) {
  return run_count(CountTree(parameters), flags, {}, effort.seed).fired;
}

Demonstration count_rounding(const Effort& effort) {
  constexpr std::size_t n = 2048;
  std::vector<std::size_t> firing;
  bool repaired = true;
  std::size_t tried = 0;
  // Steps of 23 from 1025 include Figure 4's 1232.
  for (std::size_t tau = 1025; tau < n; tau += effort.deep ? 1 : 23, ++tried) {
    if (fires(printed_count(n, tau), tau, effort)) firing.push_back(tau);
    repaired = repaired && fires(CountParameters::repaired(n, tau), tau, effort);
  }
  return {
      firing == std::vector<std::size_t>{1232} && !fires(printed_count(n, 1793), n, effort),
      fmt::format("at n = 2048, of {} thresholds above n/2 only {} fires with tau flags; 1793 "
                  "stalls with all flags up",
                  tried, fmt::join(firing, ", ")),
      repaired,
      "with D rounded down and each Count credited with what its leaves kept, all of them fire"};
}

Demonstration count_remainder(const Effort& effort) {
  constexpr std::size_t n = std::size_t{1} << 17U;
  constexpr std::size_t tau = n - 1;
  const CountParameters uniform = uniform_quota_count(n, tau);
  return {!fires(uniform, n, effort),
          fmt::format("rounding D down is not enough: with one quota of {} for all subtrees, n = "
                      "2^17 and tau = n - 1 stall with all flags up, "
                      "since the remainder of {} flags overflows the last caps",
                      uniform.subtrees[0].quota, tau % (std::size_t{2} << uniform.subtrees.size())),
          fires(CountParameters::repaired(n, tau), tau, effort),
          "each subtree takes its quota from the flags that really remain, and it fires"};
}

Demonstration count_small_thresholds(const Effort& effort) {
  constexpr std::size_t n = 2048;
  std::size_t undefined = 0;
  bool repaired = true;
  for (std::size_t tau = 1; tau <= n; ++tau) {
    try {
      static_cast<void>(printed_count(n, tau));
    } catch (const InputError&) {
      ++undefined;
      repaired = repaired && fires(CountParameters::repaired(n, tau), tau, effort);
    }
  }
  const CountTree crowded(printed_count(n, 1233));
  const double node_bound = 1233 / (3 * std::log2(n));
  const std::size_t by_depth = std::size_t{1} << printed_count(n, 617).filter_depth;
  const double by_formula = 7 * n * std::log2(n) / (2 * 617);
  return {undefined > 0 && static_cast<double>(crowded.size()) > node_bound &&
              static_cast<double>(by_depth) + 1 < by_formula,
          fmt::format("at n = 2048, {} thresholds describe no tree; at tau = 617 a filter has {} "
                      "leaves by one formula and {:.0f} by the other; "
                      "at tau = 1233 there are {} nodes, against a bound of {:.0f}",
                      undefined, by_depth, by_formula, crowded.size(), node_bound),
          repaired,
          "small thresholds send their flags to the root, through a filter when tau < n/2, and all "
          "of those fire"};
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
  const double natural =
      overflow(2 * n / (14 * std::log(n)), std::log(n)) / allowed(n, std::log(n));
  const double proved = overflow(2 * bins, log_n) / allowed(n, log_n);
  double from = 2;
  while (2 / from + 2 / std::pow(from, 0.1) > 1) ++from;
  const double exact = 7 * n * stall_chance(printed_count(2048, 1232)).high;
  return {stated > 1 && natural > 1 && from > 1024 && 3 / (7 * log_n) > 1 / (7 * n),
          fmt::format(
              "at n = 2048, Lemma 11's step misses by {:.0f} times with Lemma 10's stated "
              "prefactor and by {:.0f} with natural logarithms; "
              "its sum needs n >= {:.0f}; Corollary 1's proof has D/(7 log n) for D/(7 n log n)",
              stated, natural, from),
          proved <= 1 && exact <= 1,
          fmt::format("with the prefactor 2k and base 2 the step holds ({:.2f} of its bound), and "
                      "the exact tail is {:.1e} of 1/(7n)",
                      proved, exact)};
}

// Draws systems of n quorums, and gives limits on the rate of bad quorums.
Interval bad_quorum_rate(std::size_t n, std::size_t t, std::size_t q, const Effort& effort) {
  const PartySet corrupt = corrupt_at_random(n, t, effort.seed);
  Stream stream(effort.seed, "quorum sizes", q);
  const std::size_t quorums = effort.trials(10 * n);
  std::size_t bad = 0;
  for (std::size_t i = 0; i < quorums; ++i)
    bad += spec::is_good(random_quorum(n, q, stream), corrupt) ? 0U : 1U;
  return confidence_limits(bad, quorums);
}

Demonstration quorum_size(const Effort& effort) {
  const auto size = [](const Population& population) {
    return smallest_quorum_size(population, default_failure).value_or(0);
  };
  const auto exact = [](std::size_t q) {
    const auto chance = static_cast<double>(bad_quorum_chance({1024, 102}, q));
    return Interval{chance, chance};
  };
  const Interval small = bad_quorum_rate(1024, 102, 10, effort);
  return {
      small.low * 1024 > 1 && size({1024, 102}) > 40,
      fmt::format("at n = 1024, t = 102, quorums of log n = 10 are bad at a rate in {}; 1% failure "
                  "needs {} seats, {} at t = 256, "
                  "and {} at t = 51 asynchronously",
                  small.text(), size({1024, 102}), size({1024, 256}), size({1024, 51, 8})),
      small.meets(exact(10)) && bad_quorum_rate(1024, 102, 19, effort).meets(exact(19)),
      "`qmpc plan` takes q from the exact hypergeometric tail, which the drawn quorums agree with"};
}

}  // namespace

std::vector<Erratum> count_errata() {
  return {{"quorum-size", "Section 1.3", quorum_size},
          {"count-rounding", "Section 6 and Protocol 13", count_rounding},
          {"count-remainder", "Protocol 13, step 2(c)", count_remainder},
          {"count-small-thresholds", "Sections 6 and 6.3", count_small_thresholds},
          {"chernoff-constants", "Lemmas 10 and 11, Corollary 1", chernoff_constants}};
}

}  // namespace qmpc
