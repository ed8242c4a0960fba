#include <boost/math/statistics/linear_regression.hpp>

#include "impl/paper/quorums/random_quorums.hpp"
#include "impl/paper/quorums/sizing.hpp"
#include "properties/paper/quorums/statements.hpp"
#include "spec/functionalities/build_quorums.hpp"

namespace qmpc {
namespace {

// As Protocol 14 gives them, from one element. The quorums of one string are far from independent,
// so only one of each string counts towards the rate.
Finding random_quorums(const Effort& effort) {
  constexpr std::size_t n = 64;
  constexpr std::size_t q = 7;
  Finding finding{Evidence::sampled, true, {}, effort.trials(20000)};
  const PartySet corrupt = corrupt_at_random(n, 8, effort.seed);
  Stream strings(effort.seed, "strings");
  std::size_t bad = 0;
  std::size_t most_seats = 0;
  for (std::size_t k = 0; k < finding.trials; ++k) {
    const Quorums quorums =
        quorums_from(Derivation::shifts, {Element{strings.below(default_prime)}}, n, q);
    bad += spec::is_good(quorums[k % n], corrupt) ? 0U : 1U;
    std::vector<std::size_t> seats(n + 1);
    for (const Roster& quorum : quorums) {
      for (const PartyId party : quorum) most_seats = std::max(most_seats, ++seats[party.value()]);
    }
  }
  const Interval rate = confidence_limits(bad, finding.trials);
  const auto planned = [](std::size_t t) {
    const auto chance = real(bad_quorum_chance({n, t}, q));
    return Interval{chance, chance};
  };
  finding.require(rate.meets(planned(8)) && most_seats == q,
                  fmt::format("a rate in {}, and up to {} seats", rate.text(), most_seats));
  finding.conclude(
      fmt::format("n = 64, t = 8, q = 7: bad at a rate in {} (limits wrong with chance 1e-6), "
                  "where `plan` gives {:.2g}; at most {} seats a party (limit q)",
                  rate.text(), planned(8).low, most_seats));
  finding.controls.push_back({"the plan for twice as many corrupt", !rate.meets(planned(16))});
  return finding;
}

// The most messages that an honest party sends, over sqrt(n) log^2 n.
double handoff_load(std::size_t n, const char* adversary, const Effort& effort, Finding& finding,
                    bool huge_polls = false) {
  const std::size_t t = n / 50;
  const Conditions c = under_attack(n, t, adversary, effort.seed, Network::async);
  ElectionSizes sizes = ElectionSizes::printed(n, t);
  if (huge_polls) sizes.poll = 31;
  const QuorumBuilding run = hand_off(c, sizes, n / 100);
  ++finding.trials;
  finding.require(run.string.has_value(),
                  fmt::format("n = {}, adversary {}: no agreement", n, adversary));
  const double log_n = std::log2(real(n));
  return real(run.report.cost.messages_max) / (std::sqrt(real(n)) * log_n * log_n);
}

// The k of the best fit c sqrt(n) log^k n, to loads at n = 256, 1024, ...
double fitted_power(const std::vector<double>& loads) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const double load : loads) {
    xs.push_back(std::log(8 + 2 * real(xs.size())));
    ys.push_back(std::log(load));
  }
  return 2 + boost::math::statistics::simple_ordinary_least_squares(xs, ys).second;
}

// Asynchronously a corrupt party's answer to a poll may well be the first.
Finding handoff_agreement(const Effort& effort) {
  const auto agrees = [&](std::size_t t, std::uint64_t seed) {
    const Conditions c = under_attack(128, t, "rival-string", seed, Network::async);
    const QuorumBuilding run = hand_off(c, ElectionSizes::scaled(128, 6, Network::async), 2);
    return run.string && run.report.deviations.total > 0;
  };
  Finding finding{Evidence::sampled};
  for (; finding.trials < effort.trials(2); ++finding.trials)
    finding.require(agrees(6, effort.seed_of(finding.trials)),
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
  for (std::size_t n = 256; n <= (effort.deep ? 4096U : 1024U); n *= 4) {
    quiet.push_back(handoff_load(n, "none", effort, finding));
    flooded.push_back(handoff_load(n, "flood-polls", effort, finding));
    rows.push_back(fmt::format("n = {}: {:.2f}, flooded {:.2f}", n, quiet.back(), flooded.back()));
    finding.require(std::max(quiet.back(), flooded.back()) <= limit, rows.back());
  }
  rows.push_back(fmt::format("the best fit is sqrt(n) log^{:.1f} n, flooded log^{:.1f} n",
                             fitted_power(quiet), fitted_power(flooded)));
  finding.conclude(
      fmt::format("the most messages that a party sends in SRS-to-Quorum, over sqrt(n) log^2 n "
                  "(limit {}), with t = n/50 and a hundredth without the string. {}; {}",
                  limit, fmt::join(rows, "; "), zero_failure_bound(finding.trials)));
  Finding unused;
  finding.controls.push_back(
      {"polls of half the parties", handoff_load(64, "none", effort, unused, true) > limit});
  return finding;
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

// Draws systems of n quorums, and gives limits on the rate of bad quorums.
Interval bad_quorum_rate(std::size_t n, std::size_t t, std::size_t q, const Effort& effort) {
  const PartySet corrupt = corrupt_at_random(n, t, effort.seed);
  Stream stream(effort.seed, "quorum sizes", q);
  const std::size_t quorums = effort.trials(10 * n);
  std::size_t bad = 0;
  for (std::size_t i = 0; i < quorums; ++i)
    bad += spec::is_good(random_quorum(n, q, stream), corrupt) ? 0U : 1U;
  return confidence_limits(bad, quorums);
}

Demonstration quorum_size(const Effort& effort) {
  const auto size = [](const Population& population) {
    return smallest_quorum_size(population, default_failure).value_or(0);
  };
  const auto exact = [](std::size_t q) {
    const auto chance = real(bad_quorum_chance({1024, 102}, q));
    return Interval{chance, chance};
  };
  const Interval small = bad_quorum_rate(1024, 102, 10, effort);
  return {
      small.low * 1024 > 1 && size({1024, 102}) > 40,
      fmt::format("at n = 1024, t = 102, quorums of log n = 10 are bad at a rate in {}; 1% failure "
                  "needs {} seats, {} at t = 256, and {} at t = 51 asynchronously",
                  small.text(), size({1024, 102}), size({1024, 256}), size({1024, 51, 8})),
      small.meets(exact(10)) && bad_quorum_rate(1024, 102, 19, effort).meets(exact(19)),
      "`qmpc plan` takes q from the exact hypergeometric tail, which the drawn quorums agree with"};
}

// Generated attacks on Protocol 14. Where the blocks are ideal, more parties can run.
Check building_outputs(const char* id, Network network, std::size_t parties, bool hybrids,
                       std::size_t trials) {
  Family family{
      .subject = "build-quorums", .hybrids = hybrids, .network = network, .parties = parties};
  if (network == Network::async) family.min_q = 5;
  return outputs_of(id, family, trials);
}

Finding building_at_threshold(const Effort& effort) {
  const auto agrees = [&](std::size_t t, const char* adversary, Network network) {
    Conditions c = under_attack(21, t, adversary, effort.seed, network);
    c.sizes = Sizes::printed;
    const QuorumBuilding run = build_quorums(c, blueprint_of(c, 5));
    return run.string && run.bad_elections == 0 && run.report.deviations.total > 0;
  };
  Finding finding{Evidence::sampled};
  for (const Network network : {Network::sync, Network::async}) {
    for (const char* adversary : {"random", "silent", "rival-string"}) {
      finding.expect(agrees(5, adversary, network));
    }
  }
  finding.conclude(
      "5 of 21 parties cheat, in both networks and with nothing idealised; fixed cases, and so no "
      "error bound");
  finding.controls.push_back({"6 of 21, asynchronously", !agrees(6, "silent", Network::async)});
  return finding;
}

}  // namespace

const Check handoff_traffic_check = likely("handoff-traffic", handoff_traffic);
const Check random_quorums_check{"random-quorums", random_quorums};
const Erratum srs_handoff_erratum{"srs-handoff", "Protocol 14", likely(srs_handoff), 24, Kind::gap};

const Check building_at_threshold_check{"building-at-threshold", building_at_threshold};

Claim theorem_6() {
  return Claim("theorem-6", "Build-Quorums agrees on n quorums, at about sqrt(n) each")
      .checked(
          "1. the parties agree on n quorums, for any t < (1/4 - epsilon) n parties, while "
          "the printed graph has no layer",
          "up to n = 21 and t = 5 with nothing idealised; all parties are then one committee",
          {building_at_threshold_check, building_cases_check,
           outputs_of("threshold-building-outputs", at_the_threshold(Network::sync, Sizes::printed),
                      100),
           outputs_of("async-threshold-building-outputs",
                      at_the_threshold(Network::async, Sizes::printed), 30)},
          {srs_handoff_erratum})
      .unchecked("1. they also agree where the printed graph has layers",
                 "that is above n = 10^15. Scaled sizes run, and the worst corrupt set breaks "
                 "them. Certified sizes hold for every set, but are another construction",
                 {elections_check}, {relayed_shares_erratum, async_layers_erratum})
      .checked("1. the quorums are good, and each party is in O(log n)",
               "n = 64 and q = 7, against the exact tail, given a random string",
               {random_quorums_check})
      .unchecked("2. each party sends about sqrt(n) field elements",
                 "measured only at scaled sizes and t = n/50",
                 {building_costs_check, handoff_traffic_check})
      .unchecked("3. each party does about sqrt(n) computations",
                 "multiplications are measured at scaled sizes. Reading the shifts from the "
                 "string takes about q^2 steps, and finding a quorum then takes q",
                 {building_costs_check})
      .unchecked("4. the latency is polylog(n)",
                 "only the synchronous rounds at scaled sizes, by the model",
                 {building_costs_check})
      .proved(
          "given a uniform string, some quorum is bad with at most the chance that `plan` prints",
          "every n, q and f, and every set of t parties that is fixed before the string. A string "
          "of field elements adds at most 1/p of that chance. That Build-Quorums gives such a "
          "string is not proved, and the one element of Protocol 14 is too short to be one",
          {"some_quorum_is_bad_rarely", "a_string_of_elements_will_do"}, quorums_replay_check)
      .proved(
          "given a uniform string, quorums of O(log n) seats are all good with high probability",
          "every n and epsilon, with t <= (1/3 - epsilon) n for f < q/3, and t <= (1/8 - epsilon) "
          "n for f < q/8",
          {"chernoff_bound", "logarithmic_quorums", "logarithmic_quorums_for_any_fraction"},
          quorums_replay_check)
      .proved("each quorum has q distinct members, and each party has exactly q seats",
              "every n, q and string", {"members_are_distinct", "each_party_has_q_seats"},
              quorums_replay_check)
      .supported_by(
          {likely("handoff-agreement", handoff_agreement),
           building_outputs("building-outputs", Network::sync, 24, false, 40),
           building_outputs("layered-building-outputs", Network::sync, 96, true, 20),
           building_outputs("async-building-outputs", Network::async, 24, false, 10),
           building_outputs("async-layered-building-outputs", Network::async, 96, true, 6),
           building_outputs("async-hybrid-building-outputs", Network::async, 24, true, 40),
           election_rules_check, router_rules_check, party_rules_check})
      .erratum(srs_handoff_erratum)
      .erratum({"quorum-size", "Section 1.3", quorum_size, 15, Kind::remark});
}

}  // namespace qmpc
