// What one party of SRS-Agreement makes of hops that all its links agree on. A bad s-node can send
// any such hop, and whole runs have too few of those to try the guards.

#include "impl/paper/quorums/srs_agreement.hpp"
#include "properties/engine/lone_seat.hpp"
#include "properties/paper/quorums/statements.hpp"

namespace qmpc {
namespace {

class Elector {
 public:
  Elector(const ElectionGraph& graph, PartyId id)
      : n_(graph.sizes().n),
        seat_(n_, SeatId(id.value() - 1), [this](const Channel& me) { me_ = me; }) {
    own = &seat_.party().make<SrsAgreement>(seat_.party(), *me_, graph, nullptr);
  }

  // Gives the hops that it sends upon that, each once.
  std::vector<Hop> tell(const Hop& hop) {
    std::vector<Hop> sent;
    for (const Payload& payload : seat_.replies_to({0, n_}, encode(hop)))
      sent.push_back(decode<Hop>(Field(), payload).value());
    return sent;
  }

  // Whether the party then stands on this path.
  bool is_seated(const Path& path, const std::vector<std::uint32_t>& note,
                 std::uint32_t index = 0) {
    tell({Hop::roster, index, path, 0, {}, note});
    return own->candidacies().contains(path);
  }

  SrsAgreement* own = nullptr;

 private:
  std::size_t n_;
  std::optional<Channel> me_;
  LoneSeat seat_;
};

ElectionGraph graph_with_wins(std::size_t max_wins) {
  ElectionSizes sizes = ElectionSizes::scaled(256, 12, Network::sync);
  sizes.max_wins = max_wins;
  return {sizes, 1};
}

std::uint32_t narrow(std::size_t number) { return static_cast<std::uint32_t>(number); }

// The path, once for each parent of its last e-node.
std::vector<Path> onward(const ElectionGraph& graph, const Path& won) {
  std::vector<Path> paths;
  for (const std::uint32_t parent : graph.layer(won.size() - 1).edges.of_left[won.back()])
    paths.emplace_back(won).push_back(parent);
  return paths;
}

// Two seats of one party in different first elections that have a parent in common, each with that
// parent.
std::array<Path, 2> converging_paths(const ElectionGraph& graph) {
  std::map<std::array<std::uint32_t, 3>, Path> found;
  for (std::size_t node = 0; node < graph.nodes(1); ++node) {
    for (const Path& seat : graph.first_seats(node)) {
      for (const Path& path : onward(graph, seat)) {
        const auto [at, fresh] = found.try_emplace({path[0], path[1], path.back()}, path);
        if (!fresh && onward(graph, seat).size() > 1) return {path, at->second};
      }
    }
  }
  throw std::logic_error("the graph has no such party");
}

void a_candidate_takes_only_proper_seats(Finding& finding) {
  const ElectionGraph graph = graph_with_wins(8);
  const std::uint32_t last = narrow(graph.sizes().seats() - 1);
  const auto [path, rival] = converging_paths(graph);
  const PartyId id(path[0]);
  Elector party(graph, id);
  for (const auto& [first, candidacy] : party.own->candidacies()) {
    const std::vector<Path> seats = graph.first_seats(first.back());
    finding.expect(seats.at(candidacy.seat.value()) == first &&
                   std::ranges::equal(*candidacy.roster, seats, {}, &PartyId::value,
                                      [](const Path& p) { return std::size_t{p[0]}; }));
  }
  finding.expect(!party.is_seated(path, {}, 0) && !party.is_seated(path, {last + 1}, 1));
  // Its own seat stays its own, and an entry that is out of range or cut off counts for nothing.
  finding.expect(
      party.is_seated(path, {2, 2, 7, 0, 1, last, 256, last + 1, 5, 3, 0, 4, 257, 5}, 2));
  Roster due(last + 1, id);
  due.front() = PartyId(1);
  due.back() = PartyId(256);
  finding.expect(*party.own->candidacies().at(path).roster == due);

  // One seat goes to one path, in each election by itself.
  finding.expect(!party.is_seated(rival, {2}, 0) && party.is_seated(rival, {last}, 1));
  for (const Path& sibling : onward(graph, {path.begin(), path.end() - 1}))
    finding.expect(party.is_seated(sibling, {2}, 3));
  finding.controls.push_back({"a proper note", Elector(graph, id).is_seated(path, {last})});
}

// Step 8: with one win allowed, it serves that win at every parent, and no other.
void a_candidate_serves_only_its_first_wins(Finding& finding) {
  const ElectionGraph graph = graph_with_wins(1);
  const auto [path, rival] = converging_paths(graph);
  Elector party(graph, PartyId(path[0]));
  for (const Path& sibling : onward(graph, {path.begin(), path.end() - 1}))
    finding.expect(party.is_seated(sibling, {2}));
  finding.expect(!party.is_seated(rival, {3}));
}

// A corrupt party would not keep to that, so its s-node passes it no roster for a further win.
void an_s_node_passes_on_only_the_first_wins(Finding& finding) {
  const auto passes_a_second = [&](std::size_t max_wins) {
    const ElectionGraph graph = graph_with_wins(max_wins);
    const auto [path, rival] = converging_paths(graph);
    Elector relay(graph, graph.member(0, path[1], 0));
    finding.expect(!relay.tell({Hop::roster, 0, path, 1, {}, {2}}).empty());
    return !relay.tell({Hop::roster, 0, rival, 1, {}, {3}}).empty();
  };
  finding.expect(!passes_a_second(1));
  finding.controls.push_back({"a limit of two wins", passes_a_second(2)});
}

// Steps 6, 8 and 9, on the first layer. Only results count, and only a majority of them.
void a_witness_passes_on_what_a_majority_reports(Finding& finding) {
  const ElectionGraph graph = graph_with_wins(8);
  const std::vector<Path> seats = graph.first_seats(0);
  const std::vector<std::uint32_t> winners{5, narrow(seats.size()), 0, narrow(seats.size() - 1), 7};
  std::vector<std::pair<std::uint32_t, Path>> due;
  for (const std::uint32_t slot : {0U, 2U, 3U}) {
    for (const Path& path : onward(graph, seats[winners[slot]])) due.emplace_back(slot, path);
  }
  Elector witness(graph, graph.member(1, 0, 0));
  for (std::size_t s = 0; s < seats.size(); ++s) {
    std::vector<std::pair<std::uint32_t, Path>> passed;
    for (const Hop& hop : witness.tell({Hop::result, 0, seats[s], 2, {}, winners}))
      passed.emplace_back(hop.index, hop.path);
    finding.expect(s == seats.size() / 2 ? passed == due : passed.empty());
  }

  // What comes down to a party is no result or roster, and MessagePass stays within one election.
  Elector candidate(graph, PartyId(seats[0][0]));
  const Path longer = onward(graph, seats[0]).front();
  candidate.tell({Hop::pass_down, 0, seats[0], 0, {}, {1, 1, 9}});
  finding.expect(candidate.own->candidacies().at(seats[0]).roster->at(1) == PartyId(seats[1][0]));
  finding.expect(!candidate.own->candidacies().contains(longer));
  const std::uint32_t child = graph.layer(2).edges.of_right[0].front();
  Path higher = graph.first_seats(child).front();
  higher.push_back(0);
  finding.expect(witness.tell({Hop::pass_up, 0, seats[0], 2, {}, higher}).empty());
  finding.expect(witness.tell({Hop::pass_up, 1, seats[0], 2, {}, seats[1]}).size() == 1);
}

// A party may witness its own election. What MessagePass brings its seat is not that seat's result.
void a_message_for_a_seat_is_no_vote(Finding& finding) {
  const ElectionGraph graph = graph_with_wins(8);
  for (std::size_t node = 0; node < graph.nodes(1); ++node) {
    const std::vector<Path> seats = graph.first_seats(node);
    const PartyId id(seats[0][0]);
    if (!s_node_of(graph, 1, node).contains(id)) continue;
    Elector witness(graph, id);
    witness.tell({Hop::pass_down, 0, seats[0], 0, {}, {}});
    for (std::size_t s = 0; s <= seats.size() / 2; ++s)
      finding.expect(witness.tell({Hop::result, 0, seats[s], 2, {}, {0}}).empty() ==
                     (s < seats.size() / 2));
    return;
  }
  finding.require(false, "no party witnesses its own election");
}

// On the next layer a seat is the first path that wins it, and a winner may become known late.
void a_witness_counts_only_seats_that_it_knows(Finding& finding) {
  const ElectionGraph graph = graph_with_wins(8);
  const std::size_t committee = graph.sizes().committee;
  Elector witness(graph, graph.member(2, 0, 0));
  const auto path_of = [&](std::size_t seat, std::size_t shift) {
    Path path = graph.first_seats(
        graph.layer(2).edges.of_right[0][seat / committee])[seat % committee + shift];
    path.push_back(0);
    return path;
  };
  const auto elect = [&](std::size_t seat, std::size_t shift = 0, std::size_t slot_shift = 0) {
    return witness.tell(
        {Hop::elected, narrow(seat % committee + slot_shift), path_of(seat, shift), 3, {}, {}});
  };
  const std::size_t late = graph.sizes().seats() - 1;
  const auto report = [&](std::size_t seat, std::size_t shift = 0) {
    return witness.tell({Hop::result, 0, path_of(seat, shift), 3, {}, {narrow(late), 0}});
  };
  const std::size_t half = graph.sizes().seats() / 2;
  for (std::size_t s = 0; s <= half; ++s) {
    // A slot beyond the child's, and a second holder, get no seat and no vote.
    elect(s, 2 * committee, committee - s % committee);
    elect(s);
    elect(s, committee);
    finding.expect(report(s, committee).empty() && report(s, 2 * committee).empty());
    const std::vector<Hop> sent = report(s);
    finding.expect(s < half ? sent.empty()
                            : sent.size() == 1 && sent[0].path == onward(graph, path_of(0, 0))[0]);
  }
  const std::vector<Hop> sent = elect(late);
  finding.expect(sent.size() == 1 && sent[0].path == onward(graph, path_of(late, 0))[0]);
}

// At the top, the string is what a majority of the seats report, if that is one at all.
void the_string_is_the_top_result(Finding& finding) {
  const ElectionGraph graph = graph_with_wins(8);
  const std::size_t committee = graph.sizes().committee;
  for (const Values& result : {Values{{7}}, Values{}}) {
    Elector witness(graph, PartyId(1));
    for (std::size_t s = 0; s <= graph.sizes().seats() / 2; ++s) {
      finding.expect(!witness.own->string.ready());
      const std::uint32_t child = graph.layer(3).edges.of_right[0][s / committee];
      Path path = graph.first_seats(graph.layer(2).edges.of_right[child][0])[s % committee];
      path.insert(path.end(), {child, 0});
      witness.tell({Hop::elected, narrow(s % committee), path, 4, {}, {}});
      witness.tell({Hop::result, 0, path, 4, result, {}});
    }
    finding.expect(witness.own->string.ready() == !result.empty());
  }
}

// An asynchronous candidate greets a seat's first holder, answers one greeting, and only then deals
// to that seat, at the degree that a quarter of corrupt seats needs.
void a_candidate_deals_only_to_those_that_greet(Finding& finding) {
  constexpr std::size_t seats = 13;
  AsyncToolbox tools;
  AsyncToss* toss = nullptr;
  const auto roster = std::make_shared<Roster>(seats, PartyId(1));
  LoneSeat seat(seats, SeatId(0),
                [&](const Channel& me) { toss = &me.make<AsyncToss>(me, tools, roster, 1); });
  for (const std::size_t holder : {5U, 6U}) {
    toss->introduce(SeatId(0), PartyId(holder));
    toss->introduce(SeatId(1), PartyId(holder));
  }
  seat.tell(SeatId(1), encode(Relay{}));
  finding.expect(roster->at(0) == PartyId(1) && roster->at(1) == PartyId(5));
  finding.expect(seat.sent().size() == 2);
  const Payload greeting = encode(Greeting{});
  seat.tell(SeatId(1), greeting);
  seat.tell(SeatId(1), greeting);
  finding.expect(std::ranges::count(seat.sent(), greeting, &Envelope::payload) == 3);
  finding.expect(seat.sent().size() == 4 && seat.sent().back().receiver == SeatId(1) &&
                 seat.sent().back().payload.elements().size() == 1 + (seats - 1) / 4);
}

}  // namespace

const Check election_rules_check =
    cases_of("election-rules", "the seats that one party takes, and the results that it passes on",
             {a_candidate_takes_only_proper_seats, a_candidate_serves_only_its_first_wins,
              an_s_node_passes_on_only_the_first_wins, a_witness_passes_on_what_a_majority_reports,
              a_message_for_a_seat_is_no_vote, a_witness_counts_only_seats_that_it_knows,
              the_string_is_the_top_result, a_candidate_deals_only_to_those_that_greet});

}  // namespace qmpc
