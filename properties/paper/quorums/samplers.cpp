#include <numeric>

#include "properties/paper/quorums/statements.hpp"

namespace qmpc {
namespace {

using Neighbours = std::vector<std::vector<std::uint32_t>>;

// How many nodes have more than their share, plus delta, of their neighbours in a fifth of the
// other side. The adversary picks some nodes to aim at, and takes those that they have most in
// common.
std::size_t most_overrun(const Neighbours& of_node, std::size_t others, double delta) {
  const std::size_t taken = others / 5;
  const double limit = real(taken) / real(others) + delta;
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
      return real(std::ranges::count_if(node, [&](std::uint32_t l) { return chosen[l]; })) >
             limit * real(node.size());
    };
    most = std::max(most, static_cast<std::size_t>(std::ranges::count_if(of_node, overrun)));
  }
  return most;
}

// Lemma 15 with 1/delta for ln n: fewer than max(l, r)/(delta^2 degree) nodes are overrun.
Check sampler_check(const std::string& id, std::size_t left, std::size_t right, std::size_t degree,
                    bool both_ways, double delta = 0.2) {
  return {id, [=](const Effort& effort) {
            const auto bound = [&](std::size_t d) {
              return real(std::max(left, right)) / (delta * delta * real(d));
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
              finding.require(!both_ways || real(most_overrun(graph.of_left, right, delta)) <
                                                bound(left_degree),
                              "too many nodes of L are overrun");
            }
            finding.require(real(worst) < bound(degree),
                            fmt::format("{} nodes of R are overrun", worst));
            finding.conclude(
                fmt::format("|L| = {}, |R| = {}, degree {}, 1/ln n = {:.3g}: greedy subsets "
                            "overrun at most {} nodes, against a bound of {:.0f}. That is an "
                            "attack on {} graphs, and no bound on all subsets",
                            left, right, degree, delta, worst, bound(degree), finding.trials));
            Neighbours blocks(right, std::vector<std::uint32_t>(degree));
            for (std::size_t r = 0; r < right; ++r)
              std::iota(blocks[r].begin(), blocks[r].end(), r * (left - degree) / right);
            finding.controls.push_back({"consecutive neighbours",
                                        real(most_overrun(blocks, left, delta)) >= bound(degree)});
            return finding;
          }};
}

Demonstration s_node_exponent(const Effort& /*effort*/) {
  // Lemma 15 with l = n, r = n/ln^(i+1) n and z = i + size bounds the bad share of the s-nodes.
  const double log_n = std::log(1e32);
  const auto exponent = [&](int size) {
    return std::lround(std::log(std::pow(log_n, size - 2) / log_n) / std::log(log_n));
  };
  return {exponent(12) < 10,
          fmt::format("for s-nodes of ln^(i+12) n parties, Lemma 15 bounds the bad share by "
                      "1/ln^{} n, and not by the claimed 1/ln^10 n",
                      exponent(12)),
          exponent(13) >= 10, fmt::format("s-nodes of ln^(i+13) n give 1/ln^{} n", exponent(13))};
}

}  // namespace

// z = 3 at n = 1024, which is about the largest graph of the lemma that can be built.
const Check printed_sampler_check =
    sampler_check("printed-sampler", 1024, 1024, 333, false, 1 / std::log(1024.0));
const Check sampler_expansion_check = sampler_check("sampler-expansion", 1024, 1024, 250, false);
const Check two_way_sampler_check = sampler_check("two-way-sampler", 1280, 640, 500, true);
const Check election_sampler_check = sampler_check("election-sampler", 3125, 625, 1000, false);
constexpr const char* by_tail_bounds = "by tail bounds at the printed degrees, n = 10^16 to 10^128";
const Erratum s_node_exponent_erratum{"s-node-exponent", "Lemma 16, item 1", s_node_exponent, 25,
                                      Kind::gap};

Claim lemma_15() {
  return Claim("lemma-15", "Bipartite samplers exist")
      .checked("1. each node of R has degree ln^z n", by_tail_bounds, {sampler_existence_check})
      .checked("2. each node of L has degree O((r/l) ln^z n)", by_tail_bounds,
               {sampler_existence_check})
      .checked("3. no subset of L overruns max(l, r)/ln^(z-2) n nodes of R", by_tail_bounds,
               {sampler_existence_check})
      .supported_by({sampler_expansion_check, printed_sampler_check});
}

Claim lemma_16() {
  return Claim("lemma-16", "The election graph and the static network are mostly good")
      .checked("1. at most a 1/ln^10 n share of the s-nodes of a layer are bad",
               "for s-nodes larger by a factor ln n: by tail bounds, n = 10^16 to 10^128",
               {s_node_sizes_check}, {s_node_exponent_erratum})
      .checked("2. at most a 1/ln^2 n share of the e-nodes of layer 0 are bad", by_tail_bounds,
               {election_samplers_check})
      .checked("3. adjacent s-nodes are linked by a sampler", by_tail_bounds,
               {s_node_samplers_check})
      .checked("4. adjacent layers of e-nodes are linked by a sampler", by_tail_bounds,
               {election_samplers_check})
      .supported_by({sampler_existence_check, sampler_expansion_check, two_way_sampler_check,
                     election_sampler_check})
      .erratum(s_node_exponent_erratum);
}

Claim corollary_2() {
  return Claim("corollary-2", "Samplers exist for the layers of s-nodes")
      .checked("1 and 2. the degrees are ln^c1 n and O(ln^c2 n)", by_tail_bounds,
               {s_node_samplers_check})
      .checked("3. no subset of L overruns a 1/ln^6 n share of R", by_tail_bounds,
               {s_node_samplers_check})
      .checked("4. no subset of R overruns a 1/ln^6 n share of L", by_tail_bounds,
               {s_node_samplers_check})
      .supported_by({sampler_existence_check, two_way_sampler_check});
}

Claim corollary_3() {
  return Claim("corollary-3", "Samplers exist for the layers of elections")
      .checked("1 and 2. the degrees are ln^5 n and O(ln^4 n)", by_tail_bounds,
               {election_samplers_check})
      .checked("3. no subset of L overruns |L|/ln^3 n nodes of R", by_tail_bounds,
               {election_samplers_check})
      .supported_by({sampler_existence_check, election_sampler_check});
}

}  // namespace qmpc
