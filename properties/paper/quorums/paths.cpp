#include "properties/engine/solver.hpp"
#include "properties/paper/quorums/statements.hpp"

namespace qmpc {
namespace {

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
          const Conditions c = small_election(effort.seed_of(k), "none");
          const ElectionGraph graph = small_graph(c);
          const std::vector<Path> seats = graph.first_seats(0);
          const Path path =
              *std::ranges::find_if(seats, [&](const Path& p) { return c.honest(PartyId(p[0])); });
          const Hop hop{Hop::result, 0, path, 0, {Element{1}}, {}};
          total += share(c, graph, hop, false) / real(finding.trials);
          broken += share(c, graph, hop, true) / real(finding.trials);
        }
        finding.require(total >= 0.95, fmt::format("only {:.3f} of the receivers did so", total));
        finding.conclude(fmt::format(
            "n = 256, t = 12, 7 links: true of {:.3f} of the honest receivers, over {} graphs. The "
            "scaled check asks for 0.95; the claimed 1 - 1/ln^6 n needs the printed degrees",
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
  // A layer has over ln^9 n independent elections, of which three quarters of the winners are
  // honest. One winner changes whether nine wins count, at most.
  for (const double log_n : printed_logs) {
    const double room = 0.75 * (1 - share_of_excess_wins(8)) * 16 / std::pow(log_n, 3);
    finding.require(2 * std::pow(log_n, 9) * room * room / 81 > 2 * log_n,
                    "McDiarmid's bound is above 1/n^2");
  }
  finding.conclude(
      fmt::format("n = 10^16 to 10^128, c = 4: the expected share is at most {:.2g} of 16/ln^3 n, "
                  "and by McDiarmid's bound it passes that with a chance below 1/n^2",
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

const Check sendhop_ignores_check =
    routing_check("sendhop-ignores", "half the s-node sends", sendhop_ignores);
const Check eight_wins_check{"eight-wins", eight_wins};
const Check path_removal_check = proof_of("path-removal", path_removal);

Claim claim_1() {
  return Claim("claim-1", "Sendhop carries a message between good s-nodes")
      .checked(
          "Sendhop from a good s-node that knows m reaches all but 1/ln^6 n of the honest "
          "parties of the next",
          "by tail bounds at b = 1/4 and the printed degrees, n = 10^16 to 10^128. The "
          "router runs at scaled sizes",
          {sendhop_margins_check})
      .supported_by(
          {routing_check("sendhop-delivers", "half the s-node corrupt", sendhop_delivers)});
}

Claim claim_2() {
  return Claim("claim-2", "Send carries a message along a good path")
      .checked("Send along a good path reaches all but 1/ln^6 n of the honest parties at its end",
               "each hop leaves enough for the next, by the same bounds. The router runs at scaled "
               "sizes",
               {sendhop_margins_check})
      .supported_by({routing_check("send-delivers", "a bad s-node on the path", send_delivers)});
}

Claim claim_3() {
  return Claim("claim-3", "Sendhop drops a message that few parties back")
      .checked("all but 1/ln^6 n ignore a message that under a seventh of the honest senders back",
               "by tail bounds at b = 1/4 and the printed degrees, n = 10^16 to 10^128. The router "
               "runs at scaled sizes",
               {sendhop_margins_check})
      .supported_by({sendhop_ignores_check});
}

Claim lemma_18() {
  return Claim("lemma-18", "Few honest winners win more than eight elections")
      .checked(
          "with high probability, parties with more than 8 wins have at most a 16/ln^3 n "
          "share of the honest wins",
          "an exact expectation and McDiarmid's bound, at c = 4 and the printed sizes, n "
          "= 10^16 to 10^128",
          {eight_wins_check});
}

Claim lemma_19() {
  return Claim("lemma-19", "Few winners lose their paths")
      .unchecked(
          "the three causes of removal affect shares of 1/ln^2 n, 1/ln^3 n and 7 beta",
          "these terms are taken from the paper; only the Claim 3 behind the last is checked",
          {sendhop_ignores_check}, {s_node_exponent_erratum})
      .checked("they add up to at most 8c/ln^2 n", "for c >= 2, where Lemma 20 has c = 4",
               {path_removal_check});
}

}  // namespace qmpc
