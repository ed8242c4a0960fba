// What one party of Section 7 does for whom. Bad s-nodes and committees are part of the model, so
// these rules decide how far the harm of one can spread, and a run with few of them shows little.

#include "impl/quorums/srs_to_quorum.hpp"
#include "properties/engine/lone_seat.hpp"
#include "properties/quorums/routing.hpp"
#include "properties/quorums/statements.hpp"
#include "runs/quorum_building.hpp"

namespace qmpc {
namespace {

// A party of SRS-to-Quorum that knows the string.
struct Poller {
  static constexpr Element string{7};

  Poller(const ElectionSizes& sizes, SeatId id, std::uint64_t seed = 1)
      : seat(
            sizes.n, id,
            [&](const Channel& me) {
              auto& known = me.make<Future<Element>>();
              known.set(string);
              own = &me.make<SrsToQuorum>(me, sizes, known);
            },
            seed) {}

  [[nodiscard]] std::vector<Poll> sent(std::uint32_t step) const {
    std::vector<Poll> polls;
    for (const Envelope& e : seat.sent()) {
      const Poll poll = decode<Poll>(Field(), e.payload).value();
      if (poll.step == step) polls.push_back(poll);
    }
    return polls;
  }

  SrsToQuorum* own = nullptr;
  LoneSeat seat;
};

bool sits_in(const ElectionSizes& sizes, Element string, SeatId of, SeatId seat) {
  return std::ranges::count(sample_parties(sizes.n, sizes.poll, string.residue, of.value()),
                            PartyId(seat.value() + 1)) > 0;
}

// However much is gossiped, about sqrt(n) senders are heard, each once.
void gossip_is_thinned(Finding& finding) {
  const ElectionSizes sizes = ElectionSizes::printed(10000, 100);
  Poller poller(sizes, SeatId(0));
  finding.expect(poller.sent(Poll::gossip).size() == sizes.gossip &&
                 poller.sent(Poll::enrol).size() == sizes.poll);
  // On other tapes it tells others, polls others and hears others.
  std::array<std::set<std::size_t>, 3> choices;
  for (std::uint64_t seed = 2; seed < 6; ++seed) {
    Poller other(sizes, SeatId(0), seed);
    choices[0].insert(other.seat.sent().front().to.value());
    choices[1].insert(other.sent(Poll::enrol).front().label);
    const std::size_t before = other.seat.sent().size();
    std::size_t from = 0;
    while (other.seat.sent().size() == before && from < sizes.n)
      other.seat.tell(SeatId(from++), encode(Poll{Poll::gossip, {100}, 0, {}, {}}));
    choices[2].insert(from);
  }
  for (const auto& distinct : choices) finding.expect(distinct.size() == 4);
  for (std::size_t k = 0; k < 3 * sizes.n; ++k)
    poller.seat.tell(SeatId(k % sizes.n), encode(Poll{Poll::gossip, {100 + k}, 0, {}, {}}));
  const std::size_t candidates = poller.sent(Poll::enrol).size() / sizes.poll;
  finding.expect(candidates > 50 && candidates < 160);
}

// In waves, a party asks nothing before its turn. The busiest round is lighter, and all still
// agree.
void polls_wait_for_their_wave(Finding& finding) {
  ElectionSizes sizes = ElectionSizes::scaled(128, 2, Network::sync);
  const auto busiest_round = [&](std::size_t waves) {
    sizes.waves = waves;
    std::map<std::pair<Round, Stage>, std::size_t> messages;
    const Conditions c{.n = sizes.n, .corrupt = {}, .attack = {}, .idealised = {}};
    const Tap count = [&](Round now, const Envelope& e) { ++messages[{now, e.instance.stage}]; };
    const QuorumBuilding built = build_quorums(c, ElectionGraph(sizes, 1), {.tap = count});
    finding.expect(built.string && built.informed == sizes.n && built.bad_elections == 0);
    std::map<Stage, std::size_t> most;
    for (const auto& [when, sent] : messages) most[when.second] = std::max(most[when.second], sent);
    return most;
  };
  const auto at_once = busiest_round(1);
  for (const auto& [stage, most] : busiest_round(8))
    finding.expect(4 * most < 3 * at_once.at(stage));

  Poller poller(sizes, SeatId(0));
  finding.expect(poller.seat.sent().empty());
  poller.own->start_polling();
  finding.expect(poller.sent(Poll::gossip).size() == sizes.gossip &&
                 poller.sent(Poll::enrol).size() == sizes.poll);
}

// Everybody asks the party for everything, under its own string and another. It works only in its
// own quorums, only for a majority of the quorum that is to ask, and only up to the cap.
void serves_only_its_own_quorums(Finding& finding) {
  ElectionSizes sizes = ElectionSizes::printed(24, 2);
  sizes.poll = 5;
  sizes.queue_cap = 9;
  const SeatId me(3);
  const SeatRange all{0, sizes.n};
  for (const Element string : {Poller::string, Element{8}}) {
    for (const std::size_t askers : {2U, 3U}) {
      Poller poller(sizes, me);
      const auto ask = [&](const Poll& poll, SeatId of) {
        std::size_t members = 0;
        for (const SeatId from : all) {
          if (!sits_in(sizes, string, of, from) || members++ < askers)
            poller.seat.tell(from, encode(poll));
        }
      };
      std::size_t quorums = 0;
      for (const SeatId p : all) {
        quorums += string == Poller::string && sits_in(sizes, string, p, me) ? 1U : 0U;
        for (const SeatId y : all) {
          poller.seat.tell(
              p, encode(Poll{Poll::enrol, string, static_cast<std::uint32_t>(y.value()), p, {}}));
          ask({Poll::request, string, 0, p, y}, p);
          ask({Poll::release, string, 0, p, y}, me);
        }
      }
      const bool asked = askers == 3 && string == Poller::string;
      finding.expect(poller.sent(Poll::request).size() == quorums * sizes.poll * sizes.poll);
      finding.expect(poller.sent(Poll::release).size() == (asked ? quorums * sizes.queue_cap : 0));
      finding.expect(poller.sent(Poll::answer).size() == (asked ? sizes.n : 0));
    }
  }
}

// How many of its poll list must answer before a party adopts a string, when all others have.
std::size_t answers_needed(const ElectionSizes& sizes) {
  Poller poller(sizes, SeatId(0));
  const Roster list =
      poll_list(sizes.n, sizes.poll, poller.sent(Poll::enrol).at(0).label, SeatId(0));
  const Payload answer = encode(Poll{Poll::answer, {8}, 0, {}, {}});
  for (const PartyId party : everybody(sizes.n)) {
    if (std::ranges::count(list, party) == 0) poller.seat.tell(SeatId(party.value() - 1), answer);
  }
  std::size_t answers = 0;
  while (!poller.own->adopted.ready())
    poller.seat.tell(SeatId(list.at(answers++).value() - 1), answer);
  return answers;
}

void adopts_what_a_majority_answers(Finding& finding) {
  ElectionSizes sizes = ElectionSizes::printed(100, 10);
  for (sizes.poll = 3; sizes.poll <= 12; ++sizes.poll)
    finding.expect(answers_needed(sizes) == sizes.poll / 2 + 1);
}

void the_graph_narrows_and_leaves_nobody_out(Finding& finding) {
  for (const std::size_t n : {256U, 1024U, 4096U}) {
    const ElectionSizes sizes = ElectionSizes::scaled(n, n / 10, Network::sync);
    const ElectionGraph graph(sizes, 1);
    for (std::size_t l = 0; l <= graph.top(); ++l) {
      const Bipartite& edges = graph.layer(l).edges;
      finding.expect(std::ranges::none_of(edges.of_left, &std::vector<std::uint32_t>::empty));
      finding.expect(
          graph.nodes(l) <=
          std::max(sizes.children,
                   edges.of_left.size() / (l == 0 ? sizes.committee : sizes.shrink) + 1));
      finding.expect(l == graph.top() ||
                     graph.nodes(l) >=
                         edges.of_left.size() / (l == 0 ? sizes.committee : sizes.shrink));
      for (const auto& hand : edges.of_right)
        finding.expect(std::set(hand.begin(), hand.end()).size() == hand.size());
      finding.expect((graph.layer(l).s_nodes.of_right[0].size() == n) ==
                     (l == graph.top() || sizes.s_node << l >= n));
    }
    finding.expect(graph.layer(0).edges.of_right !=
                   ElectionGraph(sizes, 2).layer(0).edges.of_right);
  }
}

// The arrivals at honest parties, when these parties send these hops and nobody is corrupt.
std::size_t arrivals_of(const ElectionGraph& graph,
                        const std::vector<std::pair<PartySet, Hop>>& hops, std::uint32_t kind) {
  const Conditions c{.n = graph.sizes().n, .corrupt = {}, .attack = {}, .idealised = {}};
  const auto start = [&](PartyId party, const Router& router) {
    for (const auto& [senders, hop] : hops) {
      if (senders.contains(party)) router.send(hop);
    }
  };
  std::size_t count = 0;
  for (const auto& [party, arrived] : route(c, graph, start))
    count += static_cast<std::size_t>(std::ranges::count(arrived, kind, &Hop::kind));
  return count;
}

// A result that is sent before its path is on the Lists waits, and goes on when the win is known.
// MessagePass reaches a seat of the same election, and no other.
void paths_carry_just_their_own_messages(Finding& finding) {
  const ElectionGraph graph(ElectionSizes::scaled(256, 12, Network::sync), 1);
  const Path won = graph.first_seats(0).front();
  Path longer = won;
  longer.push_back(graph.layer(2).edges.of_left[0].front());
  const PartySet candidate{PartyId(won[0])};
  const PartySet above = s_node_of(graph, 2, longer.back());
  finding.expect(arrivals_of(graph,
                             {{candidate, {Hop::result, 0, longer, 0, {}, {}}},
                              {s_node_of(graph, 1, 0), {Hop::elected, 0, longer, 2, {}, {}}},
                              {above, {Hop::roster, 0, longer, 3, {}, {}}}},
                             Hop::result) == above.size());
  const auto passed_to = [&](const Path& to) {
    const Conditions c{.n = 256, .corrupt = {}, .attack = {}, .idealised = {}};
    return route(c, graph,
                 [&](PartyId party, const Router& router) {
                   if (party == PartyId(won[0])) router.message_pass(won, to, 1, {});
                 })
        .size();
  };
  finding.expect(passed_to(graph.first_seats(0).back()) == 1);
  finding.expect(passed_to(graph.first_seats(1).back()) == 0 && passed_to({999, 0, 0}) == 0 &&
                 passed_to(longer) == 0);
  // Only the s-node below can announce a win, and nobody can on the first layer, whose seats are
  // public.
  finding.expect(
      arrivals_of(graph, {{candidate, {Hop::elected, 0, longer, 0, {}, {}}}}, Hop::elected) == 0);
  finding.expect(arrivals_of(graph,
                             {{s_node_of(graph, 0, won[1]), {Hop::elected, 0, won, 1, {}, {}}}},
                             Hop::elected) == 0);
  // A party has no path through a committee that it is not in.
  Path foreign = won;
  foreign[0] = graph.first_seats(0).back().front();
  finding.expect(arrivals_of(graph, {{{PartyId(foreign[0])}, {Hop::result, 0, foreign, 0, {}, {}}}},
                             Hop::result) == 0);
  finding.controls.push_back(
      {"a result from the path's own party",
       arrivals_of(graph, {{candidate, {Hop::result, 0, won, 0, {}, {}}}}, Hop::result) > 0});
}

// Each of the winners is drawn: over all elections, no place in their list has a favourite seat.
void all_winners_are_drawn(Finding& finding) {
  const Conditions c = small_election(1, "none");
  const ElectionGraph graph = small_graph(c);
  std::vector<std::set<std::uint32_t>> at_place(graph.sizes().committee);
  for (const auto& [number, election] : build_quorums(c, graph).elections) {
    for (const auto& winners : election.winners) {
      for (std::size_t k = 0; k < winners.size(); ++k) at_place.at(k).insert(winners[k]);
    }
  }
  for (const auto& seats : at_place) finding.expect(seats.size() > graph.sizes().seats() / 4);
}

}  // namespace

Check party_rules_check() {
  return cases_of("party-rules",
                  "whose gossip, polls and paths one party serves, the shape of the graph, and the "
                  "spread of the winners",
                  {gossip_is_thinned, polls_wait_for_their_wave, serves_only_its_own_quorums,
                   adopts_what_a_majority_answers, the_graph_narrows_and_leaves_nobody_out,
                   paths_carry_just_their_own_messages, all_winners_are_drawn});
}

}  // namespace qmpc
