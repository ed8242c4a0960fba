#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "properties/checks/checks.hpp"
#include "properties/counting/count_run.hpp"
#include "properties/counting/count_search.hpp"
#include "properties/counting/tails.hpp"
#include "properties/proofs/theories.hpp"

namespace qmpc {
namespace {

constexpr double euler = std::numbers::e;
// The constants that docs/thresh-count.md derives for the repaired protocol.
constexpr double load_constant = 90;
constexpr double latency_constant = 2.25;

double real(std::size_t count) { return static_cast<double>(count); }
double log_of(std::size_t n) { return std::log2(real(n)); }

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
  finding.require(worst <= 1, fmt::format("a tail is {:.3g} times its bound", worst));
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

// What Lemmas 11 to 13 say of subtree j, from 0, in units of the first subtree's quota (7 log n).
// The repair's later subtrees expect up to 2j more flags at a leaf.
bool subtree_succeeds(const CountTree& tree, const CountRun& run, std::size_t flags,
                      std::size_t j) {
  const CountParameters& p = tree.parameters();
  const double s = real(flags) / real(p.threshold);
  const double half = real(p.threshold) / real(2 * tree.leaves(0).count);
  const bool printed = p.unit > 1;
  const bool filtered = p.filter_depth > 0;
  const double least = j == 0 && !filtered ? std::floor(s * half) : std::floor(half);
  const double most = 3 * (j == 0 ? std::min(s, 2.0) : 2) * (printed ? half : half + real(j) + 1);
  const auto flags_at = [&](NodeRange range) {
    return std::span(run.flags_at).subspan(range.first, range.count);
  };
  const auto [low, high] = std::ranges::minmax(flags_at(tree.leaves(j)));
  std::size_t forwarded = 0;
  for (const std::size_t received : flags_at(tree.leaves(j + 1))) forwarded += received;
  const std::size_t filter_most =
      filtered
          ? std::ranges::max(
                std::span(run.flags_at).subspan(tree.size() - tree.count(CountTree::Role::filter)))
          : 0;
  const double share = real(p.threshold) / real(std::size_t{2} << j);
  const double rounding = printed ? 0 : 2 * real((j + 1) * tree.leaves(j).count);
  return real(low) >= least && real(high) <= most && run.counted[1 + j] &&
         real(filter_most) <= 3 * std::min(s, 2.0) * (printed ? half : half + 1) &&
         real(forwarded) >= share && real(forwarded) <= 2 * share + rounding;
}

struct LevelsTrial {
  CountParameters parameters;
  std::size_t levels;
};

// Counts the runs in which one of the first subtrees fails, with tau, 3 tau/2 and n flags in turn.
std::size_t failed_levels(LevelsTrial trial, std::size_t runs, std::uint64_t seed) {
  const std::size_t tau = trial.parameters.threshold;
  const std::size_t n = trial.parameters.n;
  // Nodes stop once they are told, so only a run that never fires shows all that they forward.
  CountParameters silent = trial.parameters;
  silent.threshold = 2 * n;
  const CountTree observed(silent);
  const CountTree judged(trial.parameters);
  std::size_t failures = 0;
  for (std::size_t r = 0; r < runs; ++r) {
    const std::size_t flags = std::min(n, std::array{tau, 3 * tau / 2, n}.at(r / 6 % 3));
    const CountRun run = run_count(observed, flags, count_schedule(r), seed + r);
    bool succeeded = true;
    for (std::size_t j = 0; j < std::min(trial.levels, silent.subtrees.size()); ++j)
      succeeded = succeeded && subtree_succeeds(judged, run, flags, j);
    if (!succeeded) ++failures;
  }
  return failures;
}

// The paper's constants at a threshold where they apply, and the repair's at one where they do not.
Check subtree_check(const std::string& id, std::size_t printed_tau, std::size_t other_tau,
                    std::size_t levels) {
  return {id, [=](const Effort& effort) {
            constexpr std::size_t n = 2048;
            const std::size_t runs = effort.trials(108);
            const CountParameters repaired = CountParameters::repaired(n, other_tau);
            Finding finding{Evidence::sampled, true, {}, 2 * runs};
            const std::size_t failures =
                failed_levels({printed_count(n, printed_tau), levels}, runs, effort.seed) +
                failed_levels({repaired, levels}, runs, effort.seed);
            const double claimed = 1 / (7 * real(n) * log_of(n));
            const double exact = std::max(stall_chance(printed_count(n, printed_tau)).high,
                                          stall_chance(repaired).high);
            finding.require(failures == 0, fmt::format("{} runs of {} broke the lemma's limits",
                                                       failures, finding.trials));
            finding.require(
                exact <= claimed,
                fmt::format("the exact tail {:.2g} is above the claimed {:.2g}", exact, claimed));
            finding.conclude(fmt::format(
                "n = {}, tau = {} as printed and {} repaired: no failure, so a rate in {}. No "
                "sample can test the "
                "claimed {:.1e}; with tau flags the exact tails add up to at most {:.1e}",
                n, printed_tau, other_tau, confidence_limits(0, finding.trials, 0.01).text(),
                claimed, exact));
            finding.controls.push_back(
                {"1 log n in place of 14 log n",
                 failed_levels({CountParameters::repaired(n, other_tau, 1), levels}, 18,
                               effort.seed) > 0});
            return finding;
          }};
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

Finding root_accounts(const Effort& effort) {
  Finding finding{Evidence::sampled};
  double worst = 0;
  for (std::size_t n = 16; n <= (std::size_t{1} << 30U); n *= 2) {
    for (std::size_t k = 1; k <= 16; ++k)
      worst = std::max(
          worst,
          7 * real(n) * stall_chance(CountParameters::repaired(n, n * k / 16 - k / 2 % 2)).high);
  }
  finding.require(worst <= 1, fmt::format("the exact tails reach {:.2g} times 1/(7n)", worst));
  constexpr std::size_t n = 2048;
  for (std::size_t tau = 1 + (effort.deep ? 0 : effort.seed % 13); tau <= n;
       tau += effort.deep ? 1 : 13, finding.trials += 2) {
    const CountTree tree(CountParameters::repaired(n, tau));
    for (const std::size_t flags : {tau, tau - 1}) {
      const CountRun run = run_count(tree, flags, count_schedule(tau), effort.seed + tau);
      finding.require(run.faults.empty() && run.fired == (flags == tau),
                      fmt::format("tau = {} with {} flags", tau, flags));
    }
  }
  finding.conclude(
      fmt::format("n = {}: it fires with tau flags and not with tau - 1; {}. Up to n = 2^30 the "
                  "exact tails stay below {:.2g} of 1/(7n)",
                  n, zero_failure_bound(finding.trials), worst));
  finding.controls.push_back(
      {"D rounded up, at tau = 1793",
       !run_count(CountTree(printed_count(n, 1793)), n, {}, effort.seed).faults.empty()});
  CountParameters generous = CountParameters::repaired(n, 1793);
  ++generous.subtrees.front().credit;
  finding.controls.push_back(
      {"one flag too much credit",
       !run_count(CountTree(generous), 1792, {}, effort.seed).faults.empty()});
  return finding;
}

Finding count_load(const Effort& effort) {
  Finding finding{Evidence::sampled};
  const std::size_t largest = effort.deep ? 20 : 14;
  const auto load = [](const CountRun& run, std::size_t n) {
    return real(std::max(run.cost.messages_max, run.cost.received_max)) / log_of(n);
  };
  double most_load = 0;
  double most_latency = 0;
  for (std::size_t exponent = 8; exponent <= largest; ++exponent) {
    const std::size_t n = std::size_t{1} << exponent;
    // The worst thresholds are just below a doubling of the first subtree.
    const std::size_t tight =
        (28 * exponent << static_cast<std::size_t>(std::log2(real(n) / (28 * real(exponent))))) - 1;
    for (const std::size_t tau : {n - n / 8, n / 2, tight, tight / 2, std::size_t{10}}) {
      const CountRun run = run_count(CountTree(CountParameters::repaired(n, tau)), n,
                                     count_schedule(finding.trials++), effort.seed);
      finding.require(run.faults.empty(),
                      fmt::format("n = {}, tau = {}: it did not fire rightly", n, tau));
      most_load = std::max(most_load, load(run, n));
      most_latency = std::max(most_latency, real(run.cost.latency) / log_of(n));
    }
  }
  const std::string measured = fmt::format(
      "n = 2^8 to 2^{}, all flags up: load at most {:.1f} log n (limit {}), latency at most {:.2f} "
      "log n (limit {})",
      largest, most_load, load_constant, most_latency, latency_constant);
  finding.require(most_load <= load_constant && most_latency <= latency_constant, measured);
  finding.conclude(measured + "; " + zero_failure_bound(finding.trials));
  const std::size_t n = std::size_t{1} << 14U;
  const double naive = load(run_count(CountTree(naive_count(n, n / 2)), n, {}, effort.seed), n);
  finding.controls.push_back({"the naive tree", naive > load_constant,
                              fmt::format("load {:.0f} log n at n = 2^14", naive)});
  return finding;
}

Finding count_schedules(const Effort& effort) {
  Finding finding{Evidence::exhaustive};
  // One flag a leaf. The first tree has a filter, and the second has two subtrees.
  const CountParameters filtered{16, 4, {{1, 2, 2}}, 1, 3};
  const CountParameters two{16, 7, {{1, 2, 4}, {1, 2, 2}}};
  for (const CountParameters& p : {filtered, two}) {
    const CountExploration all =
        explore_count(CountTree(p), p.threshold + (effort.deep || p.threshold == 4 ? 1 : 0));
    finding.trials += all.states;
    finding.require(all.can_fire && !all.can_fire_early,
                    fmt::format("the tree for tau = {} fires early, or never", p.threshold));
  }
  finding.conclude(
      fmt::format("a tree with a filter (tau = 4) and one with two subtrees (tau = 7): none of {} "
                  "states fires early",
                  finding.trials));
  CountParameters generous = filtered;
  ++generous.subtrees.front().credit;
  finding.controls.push_back(
      {"one flag too much credit", explore_count(CountTree(generous), 4).can_fire_early});
  return finding;
}

}  // namespace

std::vector<Check> count_checks() {
  return {{"count-schedules", count_schedules},
          {"count-load", count_load},
          {"shrunken-constants", shrunken_constants},
          {"root-accounts", root_accounts},
          subtree_check("first-subtree", 1232, 1793, 1),
          subtree_check("filtered-subtree", 616, 901, 1),
          subtree_check("all-subtrees", 1232, 2047, 3),
          {"count-accounting", [](const Effort&) { return prove_all(count_accounting()); }},
          {"poisson-tails", poisson_tails},
          {"balls-in-bins", balls_in_bins}};
}

}  // namespace qmpc
