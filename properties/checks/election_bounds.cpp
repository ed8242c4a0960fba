// The statements of Section 7 that are about graphs and numbers, and need no run.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include <fmt/format.h>

#include "impl/quorums/sampler.hpp"
#include "properties/checks/checks.hpp"
#include "properties/counting/tails.hpp"
#include "properties/proofs/theories.hpp"

namespace qmpc {
namespace {

// ln n for n = 10^16, 10^32, ..., 10^128, where the printed election graph has layers.
constexpr std::array<double, 4> printed_logs{36.84, 73.68, 147.4, 294.7};

using Neighbours = std::vector<std::vector<std::uint32_t>>;

// How many nodes have more than their share, plus delta, of their neighbours in a fifth of the
// other side. The adversary picks some nodes to aim at, and takes those that they have most in
// common.
std::size_t most_overrun(const Neighbours& of_node, std::size_t others, double delta) {
  const std::size_t taken = others / 5;
  const double limit = static_cast<double>(taken) / static_cast<double>(others) + delta;
  std::size_t most = 0;
  for (std::size_t aimed = 1; aimed <= of_node.size(); aimed += 1 + aimed / 3) {
    std::vector<std::size_t> score(others);
    for (std::size_t r = 0; r < aimed; ++r) {
      for (const std::uint32_t l : of_node[r]) ++score[l];
    }
    std::vector<std::size_t> order(others);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t l) { return score[l]; });
    std::vector<bool> chosen(others);
    for (std::size_t k = 0; k < taken; ++k) chosen[order[k]] = true;
    const auto overrun = [&](const std::vector<std::uint32_t>& node) {
      return static_cast<double>(std::ranges::count_if(node, [&](std::uint32_t l) {
               return chosen[l];
             })) > limit * static_cast<double>(node.size());
    };
    most = std::max(most, static_cast<std::size_t>(std::ranges::count_if(of_node, overrun)));
  }
  return most;
}

// Lemma 15 with ln n scaled down to 5: fewer than max(l, r)/(delta^2 degree) nodes are overrun.
Check sampler_check(const std::string& id, std::size_t left, std::size_t right, std::size_t degree,
                    bool both_ways) {
  return {id, [=](const Effort& effort) {
            constexpr double delta = 0.2;
            const auto bound = [&](std::size_t d) {
              return static_cast<double>(std::max(left, right)) /
                     (delta * delta * static_cast<double>(d));
            };
            Finding finding{Evidence::sampled, true, {}, effort.trials(3)};
            std::size_t worst = 0;
            for (std::size_t k = 0; k < finding.trials; ++k) {
              const Bipartite graph =
                  Bipartite::sample(left, right, degree, Stream(effort.seed, id, k));
              worst = std::max(worst, most_overrun(graph.of_right, left, delta));
              const std::size_t left_degree =
                  std::ranges::max(graph.of_left, {}, &std::vector<std::uint32_t>::size).size();
              finding.require(left_degree <= right * degree / left + 1,
                              "a node of L has too many neighbours");
              finding.require(!both_ways || static_cast<double>(most_overrun(
                                                graph.of_left, right, delta)) < bound(left_degree),
                              "too many nodes of L are overrun");
            }
            finding.require(static_cast<double>(worst) < bound(degree),
                            fmt::format("{} nodes of R are overrun", worst));
            finding.conclude(fmt::format(
                "|L| = {}, |R| = {}, degree {}, 1/ln n scaled to {}: greedy subsets overrun at "
                "most {} nodes, against a bound "
                "of {:.0f}. That is an attack on {} graphs, and no bound on all subsets",
                left, right, degree, delta, worst, bound(degree), finding.trials));
            Neighbours blocks(right, std::vector<std::uint32_t>(degree));
            for (std::size_t r = 0; r < right; ++r)
              std::iota(blocks[r].begin(), blocks[r].end(), r * (left - degree) / right);
            finding.controls.push_back(
                {"consecutive neighbours",
                 static_cast<double>(most_overrun(blocks, left, delta)) >= bound(degree)});
            return finding;
          }};
}

// For independent neighbours, the log of the expected number of subsets that overrun `overrun`
// nodes, per node of L. Below 0, some graph has none. All sizes are powers of ln n.
double union_exponent(double log_n, int right, int degree, int overrun) {
  const auto power = [&](int exponent) { return std::pow(log_n, exponent); };
  return (1 + power(right)) * std::numbers::ln2 - 2 * power(degree - 2) * power(overrun);
}

Finding sampler_existence(const Effort& /*effort*/) {
  Finding finding{Evidence::computed};
  bool printed_s_nodes = false;
  for (const double log_n : printed_logs) {
    // Lemma 15 for z = 3 to 20; Corollary 2 with c1 = 9, both ways; Corollary 3; Lemma 16, item 1.
    std::vector<double> exponents{union_exponent(log_n, -1, 9, -7), union_exponent(log_n, 0, 8, -6),
                                  union_exponent(log_n, -1, 5, -3),
                                  union_exponent(log_n, -1, 13, -11)};
    for (int z = 3; z <= 20; ++z) exponents.push_back(union_exponent(log_n, 0, z, 2 - z));
    finding.trials += exponents.size();
    finding.require(std::ranges::max(exponents) < 0,
                    fmt::format("the union bound fails at ln n = {}", log_n));
    printed_s_nodes = printed_s_nodes || union_exponent(log_n, -1, 12, -11) < 0;
  }
  finding.conclude(
      "n = 10^16 to 10^128: Hoeffding's bound and a union bound over all subsets leave a graph, "
      "with c1 = 9 and c2 = 8 in Corollary 2");
  finding.controls.push_back({"s-nodes of the printed size", !printed_s_nodes});
  return finding;
}

// The chance that too few of c ln^3 n winners are honest, times n, at its worst.
double subcommittee_risk(double c) {
  double worst = 0;
  for (const double log_n : {7.0, 14.0, 21.0, printed_logs[0], printed_logs[1]}) {
    const double winners = std::ceil(c * std::pow(log_n, 3));
    const auto most_corrupt = static_cast<std::size_t>(winners * (1 - (1 - 1 / log_n) * 0.75));
    worst = std::max(worst, std::exp(log_n) * binomial_above(static_cast<std::size_t>(winners),
                                                             0.25, most_corrupt - 1));
  }
  return worst;
}

Finding subcommittee_tails(const Effort& /*effort*/) {
  Finding finding{Evidence::computed, true, {}, 5};
  finding.require(subcommittee_risk(4) < 1, "the tail is above 1/n");
  finding.conclude(fmt::format(
      "n = 10^3 to 10^32, c = 4, honest fraction 3/4: the exact tail is at most {:.1e} of 1/n",
      subcommittee_risk(4)));
  finding.controls.push_back({"c = 1/10", subcommittee_risk(0.1) >= 1});
  return finding;
}

// A party stands in 8 ln^4 n elections at most, and wins each with chance c/ln^5 n. The share of
// wins that go to parties with too many is the chance of `most` further wins.
double share_of_excess_wins(std::size_t most) {
  double worst = 0;
  for (const double log_n : printed_logs) {
    const double share = binomial_above(static_cast<std::size_t>(8 * std::pow(log_n, 4)),
                                        4 / std::pow(log_n, 5), most - 1);
    worst = std::max(worst, share / (16 / std::pow(log_n, 3)));
  }
  return worst;
}

Finding eight_wins(const Effort& /*effort*/) {
  Finding finding{Evidence::computed, true, {}, printed_logs.size()};
  finding.require(share_of_excess_wins(8) <= 1, "too many wins are in excess");
  finding.conclude(
      fmt::format("n = 10^16 to 10^128, c = 4: the expected share is at most {:.2g} of 16/ln^3 n",
                  share_of_excess_wins(8)));
  finding.controls.push_back({"a limit of three wins", share_of_excess_wins(3) > 1});
  return finding;
}

// 1/ln^2 n + 1/ln^3 n + 7 beta <= 8c/ln^2 n, times ln^3 n.
Theory path_removal() {
  return {"all whole ln n >= 1 and c >= 2; its three terms are taken from the paper",
          {{"the three causes of removal add up to at most 8c/ln^2 n",
            [](const Symbols& s) {
              const z3::expr log_n = s.variable("ln_n");
              const z3::expr c = s.variable("c");
              return z3::implies(
                  log_n >= 1 && c >= s.use("least c", s.number(2)),
                  log_n + 1 + 7 * c * log_n <= s.use("factor", s.number(8)) * c * log_n);
            }}},
          {{"least c", -1}, {"factor", -1}}};
}

}  // namespace

std::vector<Check> election_bounds() {
  return {sampler_check("sampler-expansion", 1024, 1024, 250, false),
          sampler_check("two-way-sampler", 1280, 640, 500, true),
          sampler_check("election-sampler", 3125, 625, 1000, false),
          {"sampler-existence", sampler_existence},
          {"subcommittee-tails", subcommittee_tails},
          {"eight-wins", eight_wins},
          {"path-removal", [](const Effort&) { return prove_all(path_removal()); }}};
}

}  // namespace qmpc
