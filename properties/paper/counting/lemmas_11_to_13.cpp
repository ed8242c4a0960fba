#include "properties/paper/counting/statements.hpp"

namespace qmpc {
namespace {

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

// The chance that a leaf of the first subtree, or its filter, misses the bounds of item 1 when more
// than tau flags are up. Above 2 tau a filter's own cap keeps the upper one.
double chance_of_uneven_load(const CountParameters& printed) {
  const std::size_t tau = printed.threshold;
  const std::size_t leaves = CountTree(printed).leaves(0).count;
  double worst = 0;
  for (std::size_t flags = tau; flags <= std::min(printed.n, 2 * tau); ++flags) {
    worst = std::max(worst,
                     some_bin_below(flags, leaves, (flags + 2 * leaves - 1) / (2 * leaves)).high +
                         some_bin_above(flags, leaves, 3 * flags / (2 * leaves)).high);
  }
  return worst;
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
            const double exact = std::max(stall_chance(printed_count(n, printed_tau)).high +
                                              chance_of_uneven_load(printed_count(n, printed_tau)),
                                          stall_chance(repaired).high);
            finding.require(failures == 0, fmt::format("{} runs of {} broke the lemma's limits",
                                                       failures, finding.trials));
            finding.require(
                exact <= claimed,
                fmt::format("the exact tail {:.2g} is above the claimed {:.2g}", exact, claimed));
            finding.conclude(fmt::format(
                "n = {}, tau = {} as printed and {} repaired: no failure, so a rate in {}. No "
                "sample can test the claimed {:.1e}; the exact tails add up to at most {:.1e}",
                n, printed_tau, other_tau, confidence_limits(0, finding.trials, 0.01).text(),
                claimed, exact));
            finding.controls.push_back(
                {"1 log n in place of 14 log n",
                 failed_levels({CountParameters::repaired(n, other_tau, 1), levels}, 18,
                               effort.seed) > 0});
            return finding;
          }};
}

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
  Demonstration shown{
      firing == std::vector<std::size_t>{1232} && !fires(printed_count(n, 1793), n, effort),
      fmt::format("at n = 2048, of {} thresholds above n/2 only {} fires with tau flags; 1793 "
                  "stalls with all flags up",
                  tried, fmt::join(firing, ", ")),
      repaired,
      "with D rounded down and each Count credited with what its leaves kept, all of them fire"};
  add_proved_stalls(shown, effort);
  return shown;
}

Demonstration count_remainder(const Effort& effort) {
  constexpr std::size_t n = std::size_t{1} << 17U;
  constexpr std::size_t tau = n - 1;
  const CountParameters uniform = uniform_quota_count(n, tau);
  return {!fires(uniform, n, effort),
          fmt::format("rounding D down is not enough: with one quota of {} for all subtrees, n = "
                      "2^17 and tau = n - 1 stall with all flags up, since the remainder of {} "
                      "flags overflows the last caps",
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
  return {undefined > 0 && real(crowded.size()) > node_bound && real(by_depth) + 1 < by_formula,
          fmt::format("at n = 2048, {} thresholds describe no tree; at tau = 617 a filter has {} "
                      "leaves by one formula and {:.0f} by the other; at tau = 1233 there are {} "
                      "nodes, against a bound of {:.0f}",
                      undefined, by_depth, by_formula, crowded.size(), node_bound),
          repaired,
          "small thresholds send their flags to the root, through a filter when tau < n/2, and all "
          "of those fire"};
}

}  // namespace

constexpr const char* at_two_thresholds =
    "n = 2048: as printed where tau/(14 log n) is a power of two, and repaired at one other "
    "threshold";
const Check first_subtree_check = subtree_check("first-subtree", 1232, 1793, 1);
const Erratum count_rounding_erratum{"count-rounding",
                                     "Section 6 and Protocol 13",
                                     count_rounding,
                                     16,
                                     Kind::error,
                                     1,
                                     "Thresh-Count fires for almost no threshold"};
const Check filtered_subtree_check = subtree_check("filtered-subtree", 616, 901, 1);
const Erratum count_small_thresholds_erratum{"count-small-thresholds", "Sections 6 and 6.3",
                                             count_small_thresholds, 18, Kind::gap};
const Check all_subtrees_check = subtree_check("all-subtrees", 1232, 2047, 3);

Claim lemma_11() {
  return Claim("lemma-11", "The first collection subtree works when tau >= n/2")
      .checked("1. each collection node gets 7s log n to 21s log n flags", at_two_thresholds,
               {first_subtree_check}, {count_rounding_erratum})
      .checked("2. the Counts account for tau/2", at_two_thresholds, {first_subtree_check},
               {count_rounding_erratum})
      .checked("3. tau/2 to tau flags are forwarded", at_two_thresholds, {first_subtree_check},
               {count_rounding_erratum})
      .checked("all that fails with chance at most 1/(7n log n)", "exact tails at those thresholds",
               {first_subtree_check})
      .supported_by({shrunken_constants_check})
      .erratum(count_rounding_erratum);
}

Claim lemma_12() {
  return Claim("lemma-12", "The first collection subtree works when tau < n/2")
      .checked("1. each collection node gets 7 log n to 21M log n flags", at_two_thresholds,
               {filtered_subtree_check}, {count_rounding_erratum, count_small_thresholds_erratum})
      .checked("2. each filter node gets at most 21M log n", at_two_thresholds,
               {filtered_subtree_check}, {count_rounding_erratum, count_small_thresholds_erratum})
      .checked("3. the Counts account for tau/2", at_two_thresholds, {filtered_subtree_check},
               {count_rounding_erratum, count_small_thresholds_erratum})
      .checked("4. tau/2 to tau flags are forwarded", at_two_thresholds, {filtered_subtree_check},
               {count_rounding_erratum, count_small_thresholds_erratum})
      .checked("all that fails with chance at most 1/(7n log n)", "exact tails at those thresholds",
               {filtered_subtree_check})
      .erratum(count_small_thresholds_erratum);
}

Claim lemma_13() {
  return Claim("lemma-13", "Thresh-Count succeeds up to each level")
      .checked("each level up to j succeeds", at_two_thresholds, {all_subtrees_check},
               {count_rounding_erratum})
      .checked("that fails with chance at most j/(7n log n)", "exact tails at those thresholds",
               {all_subtrees_check})
      .supported_by({shrunken_constants_check})
      .erratum({"count-remainder", "Protocol 13, once D is rounded down", count_remainder, 17,
                Kind::remark});
}

}  // namespace qmpc
