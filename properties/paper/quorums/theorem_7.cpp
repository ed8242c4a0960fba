#include "properties/paper/quorums/statements.hpp"

namespace qmpc {
namespace {

const double log_256 = std::log(256.0);

double worst_layer(const ElectionGraph& graph, const QuorumBuilding& built) {
  std::vector<std::size_t> bad(graph.top() + 1);
  for (const auto& [number, election] : built.elections)
    bad[election.layer] += election.legitimate ? 0 : 1;
  double worst = 0;
  for (std::size_t layer = 1; layer <= graph.top(); ++layer)
    worst = std::max(worst, ratio(bad[layer], graph.nodes(layer)));
  return worst;
}

Finding elections(const Effort& effort) {
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::ba, Ideal::vss}};
  const std::vector<std::pair<const char*, Network>> runs{{"random", Network::sync},
                                                          {"capture", Network::sync},
                                                          {"rival-string", Network::sync},
                                                          {"bias", Network::async}};
  std::size_t least_informed = 256;
  std::size_t lost = 0;
  std::size_t bad = 0;
  for (; finding.trials < effort.trials(runs.size()); ++finding.trials) {
    const auto& [adversary, network] = runs[finding.trials % runs.size()];
    Conditions c = small_election(effort.seed_of(finding.trials), adversary, network);
    const ElectionGraph graph = small_graph(c);
    if (adversary == runs[1].first) c.corrupt = corrupt_by_graph(graph, 12);
    const QuorumBuilding built = build_quorums(c, graph);
    least_informed = std::min(least_informed, built.informed);
    lost += lost_winners(graph, built);
    bad += built.bad_elections;
    finding.require(built.string && built.report.deviations.total > 0,
                    fmt::format("adversary {}: no agreement on quorums", adversary));
    finding.require(worst_layer(graph, built) <= 4 / (log_256 * log_256),
                    fmt::format("adversary {}: too many bad committees", adversary));
  }
  finding.require(ratio(least_informed, 244) >= 1 - 1 / log_256,
                  "too few honest parties got the string");
  finding.require(lost <= finding.trials,
                  fmt::format("{} honest winners never got their seats", lost));
  finding.require(bad > 0, "no committee was ever captured");
  finding.conclude(
      fmt::format("n = 256, t = 12, two layers, both networks: at least {} of 244 got the string, "
                  "{} committees were captured, {} honest winners were lost, and all agreed; {}",
                  least_informed, bad, lost, zero_failure_bound(finding.trials)));

  Conditions c = small_election(effort.seed, "silent");
  const ElectionGraph graph = small_graph(c);
  c.corrupt = s_node_of(graph, 1, 0);
  finding.controls.push_back(
      {"an s-node that is wholly corrupt", lost_winners(graph, build_quorums(c, graph)) > 0});
  c.corrupt = corrupt_at_random(256, 90, effort.seed);
  const QuorumBuilding overrun = build_quorums(c, graph);
  finding.controls.push_back(
      {"over a third of the parties corrupt",
       !overrun.string && worst_layer(graph, overrun) > 4 / (log_256 * log_256)});
  return finding;
}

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
          fmt::format("with shares on direct channels, the elections relay {} field elements; this "
                      "repair gives up the bounded degree",
                      relayed)};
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

Demonstration layer_zero(const Effort& effort) {
  // Committees of ln^5 n are as large as n allows here. The adversary takes a fifth of the parties
  // at random.
  constexpr std::size_t n = 4096;
  constexpr std::size_t size = 1000;
  const double log_n = std::log(real(n));
  const PartySet corrupt = corrupt_at_random(n, n / 5, effort.seed);
  const Bipartite committees = Bipartite::sample(n, 492, size, Stream(effort.seed, "layer 0"));
  const auto share_above = [&](double limit) {
    const auto is_above = [&](const std::vector<std::uint32_t>& members) {
      return real(std::ranges::count_if(members, [&](std::uint32_t p) {
               return corrupt.contains(PartyId(p + 1));
             })) > limit * size;
    };
    return real(std::ranges::count_if(committees.of_right, is_above)) / 492;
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

}  // namespace

const Check elections_check = likely("elections", elections);
const Erratum async_layers_erratum{"async-layers", "Protocol 16", likely(async_layers), 23,
                                   Kind::gap};
const Erratum relayed_shares_erratum{"relayed-shares",
                                     "Section 7.3 and Lemma 17",
                                     likely(relayed_shares),
                                     21,
                                     Kind::error,
                                     2,
                                     "S-nodes can read the shares of an election"};

Claim theorem_7() {
  return Claim("theorem-7", "Almost all agree on a string, at polylogarithmic cost")
      .unchecked("the network has polylogarithmic degree",
                 "our repair of relayed-shares gives that up, where another may not")
      .unchecked("1. all but O(1/ln n) of the honest parties agree, for any b < 1/4 - epsilon",
                 "run only at scaled sizes, n = 256, t = 12, with ideal BA and VSS. The sums "
                 "of its proof are checked at the printed sizes",
                 {elections_check, layer_induction_check},
                 {relayed_shares_erratum, async_layers_erratum})
      .unchecked(
          "2. every honest party sends and processes polylog(n) bits",
          "at scaled sizes only the mean does; a party just below the top sends about sqrt(n)",
          {building_costs_check})
      .unchecked("3. it takes polylog(n) rounds",
                 "only the synchronous rounds at scaled sizes, by the model",
                 {building_costs_check})
      .erratum({"election-sizes", "Sections 7.1 and 7.2", likely(election_sizes), 20, Kind::remark})
      .erratum(async_layers_erratum);
}

Claim lemma_17() {
  return Claim("lemma-17", "The winners of a legitimate election become known")
      .unchecked("s(A) learns the winners of a legitimate election",
                 "run only at scaled sizes, n = 256, t = 12, with ideal BA and VSS",
                 {elections_check}, {relayed_shares_erratum, async_layers_erratum})
      .unchecked("the s-nodes on the good paths learn them too",
                 "in the same runs, and only on the paths of the winners", {elections_check})
      .erratum(relayed_shares_erratum);
}

Claim lemma_20() {
  return Claim("lemma-20", "Most s-nodes of each layer are good and well informed")
      .unchecked(
          "1. most s-nodes of layer i are good",
          "see Lemma 16; runs have only scaled sizes, n = 256, t = 12, with ideal BA and VSS",
          {elections_check}, {s_node_exponent_erratum})
      .unchecked(
          "2. their committees have an honest, well-connected share of 1 - b - 4i/ln n, "
          "for any b < 1/4 - epsilon",
          "the steps of its induction are checked at the printed sizes, given Lemmas 17 "
          "and 19; runs have scaled sizes",
          {layer_induction_check, elections_check})
      .erratum({"layer-zero", "Lemma 20, item 2", layer_zero, 26, Kind::typo})
      .erratum({"layer-drift", "Lemma 20", layer_drift, 28, Kind::remark});
}

}  // namespace qmpc
