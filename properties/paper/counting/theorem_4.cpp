#include "properties/paper/counting/statements.hpp"

namespace qmpc {
namespace {

// The constants that docs/thresh-count.md derives for the repaired protocol.
constexpr double load_constant = 90;

constexpr double latency_constant = 2.25;

constexpr const char* every_count =
    "proved in Coq of the model, with honest parties as nodes: every n and tau, and every schedule "
    "and random choice";
constexpr const char* within_the_loads =
    "proved in Coq of the model, with honest parties as nodes: every n and tau, every schedule, "
    "and all random choices that give each leaf from half to 3/2 of an even share. How likely "
    "those "
    "are is not proved";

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
      finding.require(flags == tau || !run.fired,
                      fmt::format("tau = {} fires with {} flags", tau, flags),
                      Failure::counterexample);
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
    const Cost& cost = run.cost;
    return real(std::max(
               {cost.messages_max, cost.received_max, cost.steps_max + cost.operations_max})) /
           log_of(n);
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
      finding.require(run.cost.bytes_max <= 32 * run.cost.messages_max,
                      "a message has more than 32 bytes");
      most_load = std::max(most_load, load(run, n));
      most_latency = std::max(most_latency, real(run.cost.latency) / log_of(n));
    }
  }
  const std::string measured = fmt::format(
      "n = 2^8 to 2^{}, all flags up: messages sent, received and steps are each at most {:.1f} "
      "log n (limit {}), latency at most {:.2f} log n (limit {})",
      largest, most_load, load_constant, most_latency, latency_constant);
  finding.require(most_load <= load_constant && most_latency <= latency_constant, measured);
  finding.conclude(measured + "; " + zero_failure_bound(finding.trials));
  const std::size_t n = std::size_t{1} << 14U;
  const double naive = load(run_count(CountTree(naive_count(n, n / 2)), n, {}, effort.seed), n);
  finding.controls.push_back({"the naive tree", naive > load_constant,
                              fmt::format("load {:.0f} log n at n = 2^14", naive)});
  return finding;
}

}  // namespace

const Check root_accounts_check{"root-accounts", root_accounts};
const Check count_load_check = likely("count-load", count_load);

Claim theorem_4() {
  return Claim("theorem-4", "Thresh-Count has logarithmic load and latency")
      .checked("it solves threshold counting with high probability",
               "every thirteenth threshold at n = 2048, and exact tails up to n = 2^30",
               {root_accounts_check}, {count_rounding_erratum, count_small_thresholds_erratum})
      .proved("as repaired, it never fires below the threshold", every_count,
              {"count_never_fires_early"}, count_replay_check)
      .proved(
          "as repaired, it tells every party if the loads of tau flags are within the bounds "
          "of Lemmas 11 to 13",
          within_the_loads,
          {"count_tree_fits", "count_fires_within_quotas", "count_half_is_within_quotas"},
          count_replay_check)
      .checked("1. each party sends O(log n) messages of constant size",
               "n = 2^8 to 2^14, at five thresholds each", {count_load_check})
      .checked("2. each party receives O(log n) messages", "the same runs", {count_load_check})
      .checked("3. each party does O(log n) computations",
               "the same runs; handling one message counts as one step", {count_load_check})
      .checked("4. the latency is O(log n)", "the same runs", {count_load_check})
      .supported_by({count_accounting_check, count_schedules_check, node_rules_check});
}

Claim corollary_1() {
  return Claim("corollary-1", "The root accounts for tau flags with high probability")
      .checked("the root accounts for tau flags", "every thirteenth threshold at n = 2048",
               {root_accounts_check}, {count_rounding_erratum})
      .proved(
          "as repaired, the root accounts for tau flags if their loads are within the bounds "
          "of Lemmas 11 to 13",
          within_the_loads,
          {"count_tree_fits", "count_fires_within_quotas", "count_half_is_within_quotas"},
          count_replay_check)
      .checked("that fails with chance at most 1/(7n)",
               "exact tails at 16 thresholds for each power of two up to n = 2^30",
               {root_accounts_check})
      .supported_by({shrunken_constants_check, count_accounting_check});
}

}  // namespace qmpc
