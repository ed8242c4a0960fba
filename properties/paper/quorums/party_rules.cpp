// What one party of Section 7 does for whom. Bad s-nodes and committees are part of the model, so
// these rules decide how far the harm of one can spread, and a run with few of them shows little.

#include "impl/paper/quorums/srs_to_quorum.hpp"
#include "properties/engine/lone_seat.hpp"
#include "properties/paper/quorums/statements.hpp"
#include "runs/quorum_building.hpp"

namespace qmpc {
namespace {

// A party of SRS-to-Quorum.
struct Poller {
  static constexpr Element string{7};

  Poller(const ElectionSizes& sizes, SeatId id, std::uint64_t seed = 1, bool knows = true)
      : seat(
            sizes.n, id,
            [&](const Channel& me) {
              auto& known = me.make<Future<Element>>();
              if (knows) known.set(string);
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
    const Conditions c{.n = sizes.n};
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
  sizes.waves = 1;
  finding.controls.push_back(
      {"a party that asks at once", !Poller(sizes, SeatId(0)).seat.sent().empty()});
}

// From everybody outside the quorum of this party, and from so many of its members.
void ask(Poller& poller, const ElectionSizes& sizes, const Poll& poll, SeatId of,
         std::size_t askers) {
  std::size_t members = 0;
  for (const SeatId from : SeatRange{0, sizes.n}) {
    if (!sits_in(sizes, poll.string, of, from) || members++ < askers)
      poller.seat.tell(from, encode(poll));
  }
}

// Everybody asks the party for everything, under its own string and another. It works only in its
// own quorums, and only for a majority of the quorum that is to ask, but then for all.
void serves_only_its_own_quorums(Finding& finding) {
  ElectionSizes sizes = ElectionSizes::printed(24, 2);
  sizes.poll = 5;
  const SeatId me(3);
  const SeatRange all{0, sizes.n};
  for (const Element string : {Poller::string, Element{8}}) {
    for (const std::size_t askers : {2U, 3U}) {
      Poller poller(sizes, me);
      std::size_t quorums = 0;
      for (const SeatId p : all) {
        quorums += string == Poller::string && sits_in(sizes, string, p, me) ? 1U : 0U;
        for (const SeatId y : all) {
          poller.seat.tell(
              p, encode(Poll{Poll::enrol, string, static_cast<std::uint32_t>(y.value()), p, {}}));
          ask(poller, sizes, {Poll::request, string, 0, p, y}, p, askers);
          ask(poller, sizes, {Poll::release, string, 0, p, y}, me, askers);
        }
      }
      const bool asked = askers == 3 && string == Poller::string;
      finding.expect(poller.sent(Poll::request).size() == quorums * sizes.poll * sizes.poll);
      finding.expect(poller.sent(Poll::release).size() == (asked ? quorums * sizes.n : 0));
      finding.expect(poller.sent(Poll::answer).size() == (asked ? sizes.n : 0));
    }
  }
}

// How many of its poll list must answer before a party adopts a string, when all others have.
std::size_t answers_needed(const ElectionSizes& sizes) {
  Poller poller(sizes, SeatId(0));
  const Roster list =
      poll_list(sizes, Poller::string, poller.sent(Poll::enrol).at(0).label, SeatId(0));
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

// Without a string it keeps so many messages of each sender, and no more. Once it has adopted one
// it serves those, spreads the string, and polls for no other.
void an_ignorant_party_catches_up(Finding& finding) {
  ElectionSizes sizes = ElectionSizes::printed(100, 10);
  sizes.poll = 5;
  sizes.waves = 2;
  const SeatId me(0);
  Poller poller(sizes, me, 1, false);
  poller.own->start_polling();
  finding.expect(poller.seat.sent().empty());
  const auto tell = [&](const Roster& senders, const Poll& poll) {
    for (const PartyId from : senders) poller.seat.tell(SeatId(from.value() - 1), encode(poll));
  };
  // Requests that are none of its business fill all but 25 places.
  const Roster own = sample_parties(sizes.n, sizes.poll, Poller::string.residue, me.value());
  for (std::size_t k = 0; k + 25 < sizes.n + 8 * sizes.poll * sizes.poll; ++k)
    tell(own, {Poll::request, {8}, 0, SeatId(k / sizes.n), SeatId(k % sizes.n)});
  for (const SeatId asker : SeatRange{0, sizes.n})
    tell(own, {Poll::release, Poller::string, 0, asker, me});
  Roster senders = everybody(sizes.n);
  const Roster later(senders.begin() + 50, senders.end());
  senders.resize(50);
  tell(senders, {Poll::gossip, Poller::string, 0, {}, {}});
  const std::uint32_t label = poller.sent(Poll::enrol).at(0).label;
  finding.expect(poller.sent(Poll::answer).empty() && poller.sent(Poll::gossip).empty());

  tell(poll_list(sizes, Poller::string, label, me), {Poll::answer, Poller::string, 0, {}, {}});
  tell(later, {Poll::gossip, {8}, 0, {}, {}});
  finding.expect(poller.sent(Poll::answer).size() == 25);
  finding.expect(poller.sent(Poll::gossip).size() == sizes.gossip &&
                 poller.sent(Poll::enrol).size() == sizes.poll);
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

const Check party_rules_check =
    cases_of("party-rules",
             "whose gossip and polls one party serves, the shape of the graph, and the "
             "spread of the winners",
             {gossip_is_thinned, polls_wait_for_their_wave, serves_only_its_own_quorums,
              adopts_what_a_majority_answers, the_graph_narrows_and_leaves_nobody_out,
              an_ignorant_party_catches_up, all_winners_are_drawn});

}  // namespace qmpc
