// The statements of Section 7 that are checked on runs, at scaled sizes.
#include <algorithm>
#include <cmath>

#include <boost/math/statistics/linear_regression.hpp>
#include <fmt/format.h>

#include "impl/quorums/elect_subcommittee.hpp"
#include "impl/quorums/sizing.hpp"
#include "impl/quorums/srs_to_quorum.hpp"
#include "properties/checks/checks.hpp"
#include "properties/counting/tails.hpp"
#include "properties/runs/quorum_building.hpp"
#include "properties/runs/scenario.hpp"
#include "properties/search/routing.hpp"
#include "spec/functionalities/build_quorums.hpp"

namespace qmpc {
namespace {

const double log_256 = std::log(256.0);

double ratio(std::size_t part, std::size_t whole) {
  return static_cast<double>(part) / static_cast<double>(whole);
}

PartySet s_node_of(const ElectionGraph& graph, std::size_t layer, std::size_t node,
                   std::size_t first = max_parties) {
  PartySet members;
  for (std::size_t at = 0; at < std::min(first, graph.layer(layer).s_nodes.of_right[node].size());
       ++at)
    members.insert(graph.member(layer, node, at));
  return members;
}

// Honest winners of legitimate elections who did not get their seats on the next layer.
std::size_t lost_winners(const ElectionGraph& graph, const QuorumBuilding& built) {
  std::size_t lost = 0;
  for (const auto& [number, election] : built.elections) {
    if (!election.legitimate || election.layer == graph.top()) continue;
    if (election.winners.size() != 1) return graph.sizes().n;
    const std::vector<std::uint32_t>& winners = *election.winners.begin();
    for (std::size_t slot = 0; slot < winners.size(); ++slot) {
      if (!election.honest_seats.contains(SeatId(winners[slot]))) continue;
      const Path& won = election.honest_seats.at(SeatId(winners[slot]));
      for (const std::uint32_t parent : graph.layer(election.layer + 1).edges.of_left[won.back()]) {
        Path longer = won;
        longer.push_back(parent);
        lost += 1 - built.elections.at(graph.election_number(longer))
                        .honest_seats.count(graph.seat(longer, slot));
      }
    }
  }
  return lost;
}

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
    Conditions c = small_election(effort.seed + finding.trials, adversary, network);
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
                  "{} committees were captured, {} honest "
                  "winners were lost, and all agreed; {}",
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

// The share of s(A_layer)'s honest members that accept, when `senders` start a message along a
// path.
double share_reached(const Conditions& c, const ElectionGraph& graph, const Hop& hop,
                     const PartySet& senders) {
  const PartySet receivers = s_node_of(graph, hop.path.size() - 2, hop.path.back());
  const auto arrived = route(c, graph, [&](PartyId party, const Router& router) {
    if (senders.contains(party)) router.send(hop);
  });
  return ratio(arrived.size(), static_cast<std::size_t>(std::ranges::count_if(
                                   receivers, [&](PartyId p) { return c.honest(p); })));
}

// `share` gives the share of receivers that do what the claim says, with the control on or off.
Check routing_check(const std::string& id, const std::string& control,
                    std::function<double(Conditions, const ElectionGraph&, Hop, bool)> share) {
  return {
      id, [=](const Effort& effort) {
        Finding finding{Evidence::sampled, true, {}, effort.trials(40)};
        double total = 0;
        double broken = 0;
        for (std::size_t k = 0; k < finding.trials; ++k) {
          const Conditions c = small_election(effort.seed + k, "none");
          const ElectionGraph graph = small_graph(c);
          const std::vector<Path> seats = graph.first_seats(0);
          const Path path =
              *std::ranges::find_if(seats, [&](const Path& p) { return c.honest(PartyId(p[0])); });
          const Hop hop{Hop::result, 0, path, 0, {Element{1}}, {}};
          total += share(c, graph, hop, false) / static_cast<double>(finding.trials);
          broken += share(c, graph, hop, true) / static_cast<double>(finding.trials);
        }
        finding.require(total >= 0.95, fmt::format("only {:.3f} of the receivers did so", total));
        finding.conclude(
            fmt::format("n = 256, t = 12, 7 links: true of {:.3f} of the honest receivers, over {} "
                        "graphs. The scaled check asks for 0.95; "
                        "the claimed 1 - 1/ln^6 n needs the printed degrees",
                        total, finding.trials));
        finding.controls.push_back({control, broken < 0.95, fmt::format("true of {:.2f}", broken)});
        return finding;
      }};
}

Hop across(const ElectionGraph& graph, Hop hop) {
  hop.path.push_back(graph.layer(2).edges.of_left[hop.path.back()].front());
  return {Hop::elected, 0, hop.path, 2, {}, {}};
}

double sendhop_delivers(Conditions c, const ElectionGraph& graph, Hop hop, bool broken) {
  c.attack = attack_named("silent");
  if (broken) c.corrupt = s_node_of(graph, 1, 0, 9);
  return share_reached(c, graph, across(graph, hop), s_node_of(graph, 1, 0));
}

double send_delivers(Conditions c, const ElectionGraph& graph, Hop hop, bool broken) {
  c.attack = attack_named("silent");
  if (broken) c.corrupt = s_node_of(graph, 0, hop.path[1], 5);
  return share_reached(c, graph, hop, {PartyId(hop.path[0])});
}

double sendhop_ignores(Conditions c, const ElectionGraph& graph, Hop hop, bool broken) {
  PartySet senders;
  std::size_t honest = 0;
  for (const PartyId party : s_node_of(graph, 1, 0)) {
    if (!c.honest(party) || honest++ < (broken ? 9 : 2)) senders.insert(party);
  }
  return 1 - share_reached(c, graph, across(graph, hop), senders);
}

Finding winners_are_uniform(const Effort& /*effort*/) {
  // Every toss of three elements of F_7 in which none is skipped twice, for two winners out of
  // five.
  const Field field(7);
  const auto spread = [&](const std::function<std::vector<std::uint32_t>(const Values&)>& draw) {
    std::map<std::vector<std::uint32_t>, std::size_t> counts;
    for (std::uint64_t code = 0; code < 343; ++code) {
      const Values tossed{{code % 7}, {code / 7 % 7}, {code / 49}};
      const bool enough = tossed[0].residue < 5 ? tossed[1].residue < 4 || tossed[2].residue < 4
                                                : tossed[1].residue < 5 && tossed[2].residue < 4;
      if (enough) ++counts[draw(tossed)];
    }
    return counts.size() == 20 && std::ranges::all_of(counts, [&](const auto& entry) {
             return entry.second == counts.begin()->second;
           });
  };
  Finding finding{Evidence::exhaustive, true, {}, 343};
  finding.require(spread([&](const Values& tossed) { return draw_winners(field, tossed, 5, 2); }),
                  "some winners are likelier than others");
  finding.conclude("two of five seats over F_7: all 20 outcomes are equally likely");
  finding.controls.push_back({"sums modulo k, as printed", !spread([](const Values& tossed) {
                                return std::vector{
                                    static_cast<std::uint32_t>(tossed[0].residue % 5),
                                    static_cast<std::uint32_t>(tossed[1].residue % 5)};
                              })});
  return finding;
}

Finding random_quorums(const Effort& effort) {
  constexpr std::size_t n = 256;
  constexpr std::size_t q = 7;
  Finding finding{Evidence::sampled, true, {}, effort.trials(200) * n};
  const PartySet corrupt = corrupt_at_random(n, 12, effort.seed);
  Stream strings(effort.seed, "strings");
  std::size_t bad = 0;
  std::size_t most_seats = 0;
  for (std::size_t k = 0; k < finding.trials / n; ++k) {
    const Quorums quorums = quorums_from(strings.element(Field()), n, q);
    bad += spec::count_bad(quorums, corrupt, Network::sync);
    std::vector<std::size_t> seats(n + 1);
    for (const Roster& quorum : quorums) {
      for (const PartyId party : quorum) most_seats = std::max(most_seats, ++seats[party.value()]);
    }
  }
  const Interval rate = confidence_limits(bad, finding.trials);
  const auto planned = [](std::size_t t) {
    const auto chance = static_cast<double>(bad_quorum_chance({n, t}, q));
    return Interval{chance, chance};
  };
  finding.require(rate.meets(planned(12)) && most_seats <= 5 * q,
                  fmt::format("a rate in {}, and up to {} seats", rate.text(), most_seats));
  finding.conclude(
      fmt::format("n = 256, t = 12, q = 7: bad at a rate in {} (limits wrong with chance 1e-6), "
                  "where `plan` gives {:.2g}; at most {} seats a party (limit 5q)",
                  rate.text(), planned(12).low, most_seats));
  finding.controls.push_back({"the plan for twice as many corrupt", !rate.meets(planned(24))});
  return finding;
}

// The most messages that an honest party sends, over sqrt(n) log^2 n.
double handoff_load(std::size_t n, const char* adversary, const Effort& effort, Finding& finding,
                    bool huge_polls = false) {
  const std::size_t t = n / 50;
  const Conditions c{default_prime,           n,  corrupt_at_random(n, t, effort.seed),
                     attack_named(adversary), {}, effort.seed,
                     Network::async};
  ElectionSizes sizes = ElectionSizes::printed(n, t);
  if (huge_polls) sizes.poll = 31;
  const QuorumBuilding run = hand_off(c, sizes, n / 100);
  ++finding.trials;
  finding.require(run.string.has_value(),
                  fmt::format("n = {}, adversary {}: no agreement", n, adversary));
  const double log_n = std::log2(static_cast<double>(n));
  return static_cast<double>(run.report.cost.messages_max) /
         (std::sqrt(static_cast<double>(n)) * log_n * log_n);
}

// The k of the best fit c sqrt(n) log^k n, to loads at n = 256, 1024, ...
double fitted_power(const std::vector<double>& loads) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const double load : loads) {
    xs.push_back(std::log(8 + 2 * static_cast<double>(xs.size())));
    ys.push_back(std::log(load));
  }
  return 2 + boost::math::statistics::simple_ordinary_least_squares(xs, ys).second;
}

// Asynchronously a corrupt party's answer to a poll may well be the first.
Finding handoff_agreement(const Effort& effort) {
  const auto agrees = [&](std::size_t t, std::uint64_t seed) {
    const Conditions c{
        default_prime, 128, corrupt_at_random(128, t, seed), attack_named("rival-string"), {}, seed,
        Network::async};
    const QuorumBuilding run = hand_off(c, ElectionSizes::scaled(128, 6, Network::async), 2);
    return run.string && run.report.deviations.total > 0;
  };
  Finding finding{Evidence::sampled};
  for (; finding.trials < effort.trials(2); ++finding.trials)
    finding.require(agrees(6, effort.seed + finding.trials),
                    "the honest parties did not all adopt the string");
  finding.conclude(
      "n = 128, t = 6, against a rival string: all honest parties adopt the right one; " +
      zero_failure_bound(finding.trials));
  finding.controls.push_back({"half the parties corrupt", !agrees(64, effort.seed)});
  return finding;
}

Finding handoff_traffic(const Effort& effort) {
  constexpr double limit = 4;
  Finding finding{Evidence::sampled};
  std::vector<std::string> rows;
  std::vector<double> quiet;
  std::vector<double> flooded;
  for (std::size_t n = 256; n <= (effort.deep ? 16384U : 1024U); n *= 4) {
    quiet.push_back(handoff_load(n, "none", effort, finding));
    flooded.push_back(handoff_load(n, "flood-polls", effort, finding));
    rows.push_back(fmt::format("n = {}: {:.2f}, flooded {:.2f}", n, quiet.back(), flooded.back()));
    finding.require(std::max(quiet.back(), flooded.back()) <= limit, rows.back());
  }
  rows.push_back(fmt::format("the best fit is sqrt(n) log^{:.1f} n, flooded log^{:.1f} n",
                             fitted_power(quiet), fitted_power(flooded)));
  finding.conclude(
      fmt::format("the most messages that a party sends in SRS-to-Quorum, over sqrt(n) log^2 n "
                  "(limit {}), with t = n/50 and a hundredth "
                  "without the string. {}; {}",
                  limit, fmt::join(rows, "; "), zero_failure_bound(finding.trials)));
  Finding unused;
  finding.controls.push_back(
      {"polls of half the parties", handoff_load(64, "none", effort, unused, true) > limit});
  return finding;
}

}  // namespace

std::vector<Check> election_checks() {
  return {{"elections", elections},
          {"handoff-traffic", handoff_traffic},
          {"handoff-agreement", handoff_agreement},
          {"random-quorums", random_quorums},
          routing_check("sendhop-delivers", "half the s-node corrupt", sendhop_delivers),
          routing_check("send-delivers", "a bad s-node on the path", send_delivers),
          routing_check("sendhop-ignores", "half the s-node sends", sendhop_ignores),
          {"winners-are-uniform", winners_are_uniform}};
}

}  // namespace qmpc
