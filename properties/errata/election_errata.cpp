#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "impl/quorums/elect_subcommittee.hpp"
#include "properties/errata/errata.hpp"
#include "properties/runs/quorum_building.hpp"
#include "properties/search/routing.hpp"

namespace qmpc {
namespace {

// The n beyond which n exceeds ln^k n.
double outgrows_log(int k) {
  double n = 1e60;
  for (int step = 0; step < 200; ++step) n = std::pow(std::log(n), k);
  return n;
}

Demonstration election_sizes(const Effort& effort) {
  const Conditions c = small_election(effort.seed, "random");
  const QuorumBuilding scaled = build_quorums(c, small_graph(c));
  return {outgrows_log(10) > 1e15 && outgrows_log(12) > 1e19,
          fmt::format("the election graph has no layer until n = {:.1e}, and s-nodes are larger "
                      "than n until {:.1e}",
                      outgrows_log(10), outgrows_log(12)),
          scaled.layers == 2 && scaled.string.has_value(),
          "with each size a parameter, n = 256 runs two layers, outside the theorem"};
}

Demonstration relayed_shares(const Effort& effort) {
  const Field field;
  const Element share{123456789};
  Conditions c = small_election(effort.seed, "none");
  const ElectionGraph graph = small_graph(c);
  const std::vector<Path> seats = graph.first_seats(0);
  // One corrupt member of s(A), who is neither the sender nor the receiver.
  for (std::size_t at = 0;
       at == 0 || !c.honest(PartyId(seats[0][0])) || !c.honest(PartyId(seats[9][0])); ++at)
    c.corrupt = {graph.member(1, 0, at)};
  bool read = false;
  auto arrived = route(
      c, graph,
      [&](PartyId party, const Router& router) {
        if (party == PartyId(seats[0][0])) router.message_pass(seats[0], seats[9], 0, {share});
      },
      [&](Round, const Envelope& e) {
        read = read || (!c.honest(e.to) && std::ranges::count(e.payload.elements(), share) != 0);
      });

  std::size_t relayed = 0;
  const QuorumBuilding run = build_quorums(c, graph, {.tap = [&](Round, const Envelope& e) {
                                             const auto hop = decode<Hop>(field, e.payload);
                                             if (hop && hop->path.size() - 2 < graph.top())
                                               relayed += hop->values.size();
                                           }});
  return {read && arrived[PartyId(seats[9][0])].size() == 1,
          "MessagePass delivers a share between honest parties, and one corrupt member of a good "
          "s-node reads it",
          run.string && relayed == 0,
          fmt::format("with shares on direct channels, the elections relay {} field elements; the "
                      "bounded degree is lost",
                      relayed)};
}

Demonstration election_steps(const Effort& /*effort*/) {
  // Two members add numbers from 1 to k = 5 in F_7; one is honest, and the other picks 5.
  const Field field(7);
  std::set<std::uint64_t> reachable;
  for (std::uint64_t honest = 1; honest <= 5; ++honest)
    reachable.insert(field.add({honest}, {5}).residue % 5);
  double distinct = 1;
  for (int drawn = 1; drawn < 4; ++drawn) distinct *= 1 - drawn / 32.0;
  std::set<std::uint32_t> winners;
  bool no_repeats = true;
  for (std::uint64_t code = 0; code < 343; ++code) {
    const auto drawn = draw_winners(field, {{code % 7}, {code / 7 % 7}, {code / 49}}, 5, 2);
    winners.insert(drawn[0]);
    no_repeats = no_repeats && drawn[0] != drawn[1];
  }
  return {reachable.size() < 5,
          fmt::format("summed in F_7, one corrupt choice leaves only {} of 5 seats able to win; "
                      "and 4 draws from 32 repeat in {:.0f}% of "
                      "elections, whereupon members add winners as they please",
                      reachable.size(), 100 * (1 - distinct)),
          winners.size() == 5 && no_repeats,
          "Gen-Rand and rejection give distinct winners that all members compute alike"};
}

Demonstration async_layers(const Effort& effort) {
  Conditions c = small_election(effort.seed, "silent", Network::async);
  const ElectionGraph graph = small_graph(c);
  c.corrupt.clear();
  for (std::size_t child = 0; child < 8; ++child)
    c.corrupt.emplace(graph.first_seats(0)[4 * child].front());
  const QuorumBuilding run = build_quorums(c, graph);
  const bool child_stalls = run.elections.at(c.n).winners.empty();
  const auto short_handed = std::ranges::count_if(
      run.elections, [](const auto& entry) { return entry.second.finished_short; });
  return {child_stalls && short_handed > 0,
          fmt::format("8 silent seats stall one election for ever, so {} committees above it "
                      "never learn who all their members are",
                      short_handed),
          run.string.has_value(),
          "with fixed seats, of which the empty ones count as faulty, they finish and all parties "
          "agree"};
}

Demonstration srs_handoff(const Effort& effort) {
  Conditions c = small_election(effort.seed, "silent");
  const ElectionGraph graph = small_graph(c);
  // Silences most of one party's links to half of the s-nodes below the top.
  const PartyId victim(256);
  c.corrupt.clear();
  for (std::size_t node = 0; node < 4; ++node) {
    std::size_t silenced = 0;
    for (const std::uint32_t at : graph.layer(graph.top()).links_up.of_right[victim.value() - 1]) {
      const PartyId link = graph.member(graph.top() - 1, node, at);
      if (link != victim && silenced++ < 4) c.corrupt.insert(link);
    }
  }
  const QuorumBuilding run = build_quorums(c, graph);
  const std::size_t missed = c.n - c.corrupt.size() - run.informed;
  return {missed > 0,
          fmt::format("{} well-placed silent parties keep {} honest ones from ever finishing step "
                      "1, and so from starting step 2",
                      c.corrupt.size(), missed),
          run.string.has_value(),
          "with the two steps side by side, all honest parties get the same quorums"};
}

Demonstration layer_zero(const Effort& effort) {
  // Committees of ln^5 n are as large as n allows here. The adversary takes a fifth of the parties
  // at random.
  constexpr std::size_t n = 4096;
  constexpr std::size_t size = 1000;
  const double log_n = std::log(static_cast<double>(n));
  const PartySet corrupt = corrupt_at_random(n, n / 5, effort.seed);
  const Bipartite committees = Bipartite::sample(n, 492, size, Stream(effort.seed, "layer 0"));
  const auto share_above = [&](double limit) {
    const auto is_above = [&](const std::vector<std::uint32_t>& members) {
      return static_cast<double>(std::ranges::count_if(members, [&](std::uint32_t p) {
               return corrupt.contains(PartyId(p + 1));
             })) > limit * size;
    };
    return static_cast<double>(std::ranges::count_if(committees.of_right, is_above)) / 492;
  };
  const double allowed = 4 / (log_n * log_n);
  return {share_above(0.2) > allowed,
          fmt::format("on layer 0 the lemma allows a corrupt fraction of b itself; at n = 4096, "
                      "{:.2f} of the committees exceed it, where {:.2f} may",
                      share_above(0.2), allowed),
          share_above(0.2 + 1 / log_n) <= allowed,
          fmt::format("with (4i + 1)/ln n for 4i/ln n, as its proof has it, {:.2f} do",
                      share_above(0.2 + 1 / log_n))};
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

std::vector<Erratum> election_errata() {
  return {{"election-sizes", "Sections 7.1 and 7.2", election_sizes},
          {"relayed-shares", "Section 7.3 and Lemma 17", relayed_shares},
          {"election-steps", "Protocols 15 and 16", election_steps},
          {"async-layers", "Protocol 16", async_layers},
          {"srs-handoff", "Protocol 14", srs_handoff},
          {"s-node-exponent", "Lemma 16, item 1", s_node_exponent},
          {"layer-zero", "Lemma 20, item 2", layer_zero}};
}

}  // namespace qmpc
