#include <ranges>

#include "properties/paper/quorums/statements.hpp"
#include "spec/functionalities/build_quorums.hpp"

namespace qmpc {
namespace {

void agrees_under_every_adversary_with_nothing_idealised(Finding& finding, const Effort& effort) {
  for (const Network network : {Network::sync, Network::async}) {
    for (const NamedAttack& attack : named_attacks()) {
      const Conditions c{default_prime, 13, {PartyId(2), PartyId(7), PartyId(8)},
                         attack.ploys,  {}, effort.seed,
                         network};
      const QuorumBuilding built = build_quorums(c, scaled_graph(c, 3));
      finding.expect(built.string.has_value());
      finding.expect(built.layers == 0U);
      finding.expect(spec::build_quorums_accepts(
          quorums_from(c.derivation, built.string.value(), 13, 10), 13, 10, c.corrupt));
    }
  }
}

void outvotes_a_committee_that_is_wholly_captured(Finding& finding, const Effort& effort) {
  Conditions c = small_election(effort.seed, "capture");
  const ElectionGraph graph = scaled_graph(c, 20);
  c.corrupt = corrupt_by_graph(graph, 20);
  const QuorumBuilding built = build_quorums(c, graph);
  finding.expect(built.report.deviations.by(Tactic::rig_election) > 0U);
  finding.expect(!built.elections.at(c.n).legitimate);
  // The rigged winners take all of that child's seats in its parent.
  const auto& parent = built.elections.at(2 * c.n + graph.layer(2).edges.of_left[0].front());
  finding.expect(std::ranges::none_of(parent.honest_seats,
                                      [](const auto& seat) { return seat.second[2] == 0; }));
  finding.expect(built.string.has_value());
}

void the_string_depends_on_the_honest_tapes_whatever_the_others_contribute(Finding& finding,
                                                                           const Effort& effort) {
  std::set<Values> strings;
  for (std::size_t run = 0; run < 10; ++run) {
    const Conditions c{default_prime,    7,  {PartyId(1), PartyId(2)},
                       {{Tactic::bias}}, {}, effort.seed_of(run)};
    const QuorumBuilding built = build_quorums(c, scaled_graph(c, 2));
    finding.expect(built.report.deviations.by(Tactic::bias) > 0U);
    strings.insert(built.string.value());
  }
  finding.expect(strings.size() == 10U);
}

void a_party_gets_only_its_first_wins(Finding& finding, const Effort& effort) {
  const Conditions c = small_election(effort.seed, "none");
  const auto most_wins = [&](std::size_t limit) {
    ElectionSizes sizes = ElectionSizes::scaled(256, 12, Network::sync);
    sizes.max_wins = limit;
    std::map<std::pair<std::size_t, std::uint32_t>, std::set<Path>> wins;
    std::size_t most = 0;
    for (const auto& [number, election] :
         build_quorums(c, ElectionGraph(sizes, c.seed)).elections) {
      for (const auto& [seat, path] : election.honest_seats) {
        auto& own = wins[{election.layer, path[0]}];
        own.emplace(path.begin(), path.end() - 1);
        most = std::max(most, own.size());
      }
    }
    return most;
  };
  finding.controls.push_back({"eight wins where one is allowed", most_wins(8) > 1});
  finding.expect(most_wins(1) == 1U);
}

void drops_what_is_off_the_list_too_long_or_repeated(Finding& finding) {
  const Conditions c{.n = 256};
  const ElectionGraph graph = scaled_graph(c, 12);
  const Path path = graph.first_seats(0).front();
  Path unelected = path;
  unelected.push_back(graph.layer(2).edges.of_left[0].front());
  const auto arrivals = [&](const std::vector<Hop>& hops) {
    std::size_t count = 0;
    const auto start = [&](PartyId party, const Router& router) {
      for (std::size_t k = 0; party == PartyId(path[0]) && k < hops.size(); ++k)
        router.send(hops[k]);
    };
    for (const auto& [party, arrived] : route(c, graph, start)) count += arrived.size();
    return count;
  };
  const Hop good{Hop::result, 0, path, 0, Values(1), {}};
  const std::size_t s_node = graph.layer(1).s_nodes.of_right[0].size();
  finding.expect(arrivals({good}) == s_node);
  finding.expect(arrivals({good, good}) == s_node);
  finding.expect(arrivals({{Hop::result, 1, path, 0, Values(1), {}}}) == 0U);
  finding.expect(arrivals({{Hop::result, 0, path, 0, Values(33), {}}}) == 0U);
  finding.expect(arrivals({{Hop::result, 0, unelected, 0, Values(1), {}}}) == 0U);
}

// Sixty parties put one honest party on their lists, which are of five.
void a_flooded_party_still_answers_everybody(Finding& finding, const Effort& effort) {
  const Conditions c = under_attack(400, 60, "flood-polls", effort.seed, Network::sync);
  ElectionSizes sizes = ElectionSizes::printed(400, 20);
  sizes.poll = 5;
  std::map<PartyId, std::size_t> answers;
  const Tap count = [&](Round, const Envelope& e) {
    const auto poll = decode<Poll>(Field(), e.payload);
    if (poll && poll->step == Poll::answer && c.honest(e.from))
      ++answers[c.honest(e.to) ? trusted_party : e.from];
  };
  finding.expect(hand_off(c, sizes, 0, count).report.deviations.by(Tactic::flood_polls) > 0U);
  const std::size_t to_honest = std::exchange(answers[trusted_party], 0);
  finding.expect(std::ranges::max(answers | std::views::values) > 40);
  answers.clear();
  Conditions quiet = c;
  quiet.attack = {};
  static_cast<void>(hand_off(quiet, sizes, 0, count));
  finding.expect(to_honest >= answers[trusted_party]);
}

// Whatever their labels, few of t parties can put any one party on their lists.
void pools_bound_what_a_flood_costs(Finding& finding, const Effort& effort) {
  const auto most_pollers = [&](std::size_t pool) {
    const ElectionSizes sizes{.n = 2000, .poll = 9, .pool = pool};
    std::map<PartyId, std::set<SeatId>> pollers;
    for (const SeatId poller : SeatRange{0, 200}) {
      for (std::uint32_t label = 0; label < 300; ++label) {
        for (const PartyId party : poll_list(sizes, Element{effort.seed_of(0)}, label, poller))
          pollers[party].insert(poller);
      }
    }
    std::size_t most = 0;
    for (const auto& [party, theirs] : pollers) most = std::max(most, theirs.size());
    return most;
  };
  finding.expect(most_pollers(50) <= 20);
  finding.controls.push_back({"a pool of everybody", most_pollers(2000) > 20});
  ElectionSizes sizes = ElectionSizes::printed(200, 4);
  sizes.pool = 60;
  const Conditions c = under_attack(200, 4, "rival-string", effort.seed, Network::async);
  finding.expect(hand_off(c, sizes, 2).string.has_value());
}

}  // namespace

const Check building_cases_check = likely(cases_of(
    "building-cases",
    "Build-Quorums under each named adversary, a captured committee, the limit on wins, what "
    "routers drop, and floods of polls",
    {agrees_under_every_adversary_with_nothing_idealised,
     outvotes_a_committee_that_is_wholly_captured,
     the_string_depends_on_the_honest_tapes_whatever_the_others_contribute,
     a_party_gets_only_its_first_wins, drops_what_is_off_the_list_too_long_or_repeated,
     a_flooded_party_still_answers_everybody, pools_bound_what_a_flood_costs}));

}  // namespace qmpc
