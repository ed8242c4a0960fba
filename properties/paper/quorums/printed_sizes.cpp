// Section 7 at its printed sizes, where nothing can run: tail bounds, with L for ln n.

#include <cmath>
#include <numbers>

#include "properties/paper/quorums/statements.hpp"

namespace qmpc {
namespace {

// A bipartite graph in which each node of R draws its neighbours. All sizes are powers of L, in
// units of the number of nodes on the left.
struct PrintedGraph {
  double log_n;
  int right;
  int degree;

  [[nodiscard]] double power(int exponent) const { return std::pow(log_n, exponent); }
  // The log of the number of pairs of subsets, one of each side.
  [[nodiscard]] double pairs() const { return (1 + power(right)) * std::numbers::ln2; }
  // Whether some such graph has no subset of the left that overruns so many nodes of R by delta.
  // This is Hoeffding's bound, and a union bound over the pairs.
  [[nodiscard]] bool spares_right(double nodes, double delta) const {
    return pairs() < 2 * delta * delta * power(degree) * nodes;
  }
  // The same from the other side, where degrees vary, and so by Bernstein's bound.
  [[nodiscard]] bool spares_left(double nodes, double delta) const {
    const double spread = 2 * (0.25 + delta * delta) + 2 * delta / 3;
    return pairs() < delta * delta * power(right + degree) * nodes / spread;
  }
  // A left degree is above six times its mean m with chance 2^(-6m), and there are at most n.
  [[nodiscard]] bool has_even_degrees() const {
    return 6 * power(right + degree) * std::numbers::ln2 > 2 * log_n;
  }
};

Check bounds_check(const char* id, const char* summary, const char* control,
                   const std::function<bool(double log_n, bool weakened)>& holds) {
  return {
      id, [=](const Effort&) {
        Finding finding{Evidence::computed, true, {}, printed_logs.size()};
        for (const double log_n : printed_logs)
          finding.require(holds(log_n, false), fmt::format("a bound fails at ln n = {}", log_n));
        finding.conclude(std::string("n = 10^16 to 10^128: ") + summary);
        finding.controls.push_back({control, std::ranges::none_of(printed_logs, [&](double log_n) {
                                      return holds(log_n, true);
                                    })});
        return finding;
      }};
}

bool lemma_15_holds(double log_n, bool weakened) {
  bool holds = true;
  for (int z = 1; z <= 20; ++z) {
    for (int right = 1 - z; right <= 5; ++right) {
      const PrintedGraph graph{log_n, right, z};
      const double bound = graph.power(std::max(right, 0) + (weakened ? 1 : 2) - z);
      holds = holds && graph.has_even_degrees() && graph.spares_right(bound, 1 / log_n);
    }
  }
  return holds;
}

bool corollary_2_holds(double log_n, bool weakened) {
  const PrintedGraph graph{log_n, -1, weakened ? 8 : 9};
  return graph.has_even_degrees() && graph.spares_right(graph.power(-7), 1 / log_n) &&
         graph.spares_left(graph.power(-6), 1 / log_n);
}

bool corollary_3_holds(double log_n, bool weakened) {
  const PrintedGraph graph{log_n, -1, weakened ? 4 : 5};
  return graph.has_even_degrees() && graph.spares_right(graph.power(-3), 1 / log_n);
}

// Layer i has n/L^(i+1) s-nodes.
bool few_s_nodes_are_bad(double log_n, bool as_printed) {
  bool holds = true;
  for (int i = 0; i < 40; ++i) {
    const PrintedGraph graph{log_n, -1 - i, i + (as_printed ? 12 : 13)};
    holds = holds && graph.spares_right(graph.power(-11 - i), 1 / log_n);
  }
  return holds;
}

// Claims 1 to 3. A listener goes by the majority of its links, so the margin to 1/2 is its delta.
bool hops_have_margins(double log_n, bool weakened) {
  const double b = weakened ? 0.5 : 0.25;
  const double good = 1 - b - 1 / log_n;  // The honest share of a good s-node.
  const PrintedGraph links{log_n, -1, 9};
  const double exceptions = good * links.power(-6);
  const auto is_minority = [&](double share) {
    return share < 0.5 && links.spares_right(exceptions / log_n, 0.5 - share) &&
           links.spares_left(exceptions, 0.5 - share);
  };
  const double informed = 1 - b - 2 / log_n;
  return is_minority(1 - informed) && good - exceptions >= informed &&
         is_minority(1 - good + good / 7);
}

// The layers of the election graph: the least l with n/L^l <= L^10.
double top_layer(double log_n) { return std::ceil(log_n / std::log(log_n) - 10); }

// What Lemma 20 may lose of the honest share on the way to the top.
double drift(double log_n) { return (4 * top_layer(log_n) + 1) / log_n; }

// Each of three steps of the induction may lose 1/L: an election of 4 L^3 winners, in all of at
// most n elections; the removals of Lemma 19; and the step to the parents.
bool a_layer_loses_little(double log_n, double winners) {
  const double log_of_tail = -2 * winners * std::pow(log_n, 3) / (log_n * log_n);
  return log_of_tail < -2 * log_n && 32 / (log_n * log_n) <= 1 / log_n &&
         corollary_3_holds(log_n, false) &&
         1 / (log_n * log_n) + std::pow(log_n, -10) <= 4 / (log_n * log_n);
}

Finding layer_induction(const Effort& /*effort*/) {
  Finding finding{Evidence::computed};
  std::vector<std::string> rows;
  for (const double log_log_n : {std::log(printed_logs.front()), 5.0, 20.0, 40.0, 60.0}) {
    const double log_n = std::exp(log_log_n);
    finding.expect(a_layer_loses_little(log_n, 4));
    const double b = 0.25 - drift(log_n);
    rows.push_back(fmt::format("{} at ln ln n = {:.1f}",
                               b > 0 ? fmt::format("b < {:.3f}", b) : "no b", log_log_n));
  }
  finding.conclude(fmt::format(
      "the steps of Lemma 20 hold by tail bounds at the printed sizes. They keep 3/4 honest for {}",
      fmt::join(rows, ", ")));
  finding.controls.push_back(
      {"elections with a tenth of the winners", !a_layer_loses_little(printed_logs.front(), 0.4)});
  return finding;
}

}  // namespace

Demonstration layer_drift(const Effort& /*effort*/) {
  const double log_n = printed_logs.back();
  // With children and winners larger by L^2, each step can be held to 1/L^2.
  const auto is_tighter = [](double each) {
    const PrintedGraph graph{each, -1, 7};
    return graph.spares_right(graph.power(-3), 1 / (each * each)) &&
           2 * 4 * std::pow(each, 5 - 4) > 2 * each;
  };
  return {drift(log_n) > 0.25 && drift(std::exp(15)) > 0.25 && drift(std::exp(17)) < 0.25,
          fmt::format("at n = 10^128 the {:.0f} layers may lose {:.2f} of the honest share, where "
                      "only epsilon < 1/4 can be spared; that stays so until ln ln n is about 16, "
                      "or n has about four million digits",
                      top_layer(log_n), drift(log_n)),
          std::ranges::all_of(printed_logs, is_tighter),
          fmt::format("with ln^7 n children and ln^5 n winners, the election and the step to the "
                      "parents lose 1/ln^2 n each, and so {:.4f} over those layers",
                      2 * top_layer(log_n) / (log_n * log_n))};
}

const Check sampler_existence_check =
    bounds_check("sampler-existence",
                 "for z = 1 to 20 and r/l from ln^(1-z) n to ln^5 n, a union bound over all "
                 "subsets leaves a graph with left degrees at most six times their mean",
                 "a bound smaller by ln n", lemma_15_holds);
const Check s_node_samplers_check =
    bounds_check("s-node-samplers",
                 "with c1 = 9 and c2 = 8, a union bound leaves a graph that samples both ways",
                 "c1 = 8", corollary_2_holds);
const Check election_samplers_check =
    bounds_check("election-samplers", "at degree ln^5 n, a union bound leaves a graph",
                 "degree ln^4 n", corollary_3_holds);
const Check s_node_sizes_check = bounds_check(
    "s-node-sizes",
    "with ln^(i+13) n parties in an s-node, a union bound leaves a graph on each of 40 layers",
    "s-nodes of the printed size", few_s_nodes_are_bad);
const Check sendhop_margins_check =
    bounds_check("sendhop-margins",
                 "at b = 1/4, both ways: all but 1/ln^6 n of the honest listeners hear a "
                 "majority of the informed, which is enough for the next hop, and no majority "
                 "for a message that a seventh back",
                 "b = 1/2", hops_have_margins);
const Check layer_induction_check{"layer-induction", layer_induction};

}  // namespace qmpc
