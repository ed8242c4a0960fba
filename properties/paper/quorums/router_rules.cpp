// Checks 1 to 3 of Section 7.3 at one party. They decide how far the harm of a bad s-node can
// spread, and a run with few of those shows little.

#include "properties/engine/lone_seat.hpp"
#include "properties/paper/quorums/statements.hpp"

namespace qmpc {
namespace {

// A party at one station of a path, to which all its links say the same.
class Station {
 public:
  Station(const ElectionGraph& graph, const Path& path, std::uint32_t station)
      : n_(graph.sizes().n),
        station_(station),
        seat_(n_, holder(graph, path, station), [&](const Channel& me) {
          static_cast<void>(me.make<Router>(me, graph, [this](const Hop&) { ++arrivals_; }));
        }) {}

  // How many hops it then passes on, or takes as arrived.
  std::size_t tell(std::uint32_t kind, const Path& path, std::uint32_t index = 0,
                   const Values& values = {}, const std::vector<std::uint32_t>& numbers = {}) {
    const Payload hop = encode(Hop{kind, index, path, station_, values, numbers});
    const std::size_t passed = seat_.replies_to({0, n_}, hop).size();
    return passed + std::exchange(arrivals_, 0);
  }

 private:
  static SeatId holder(const ElectionGraph& graph, const Path& path, std::size_t station) {
    return SeatId(station == 0 ? path[0] - 1
                               : graph.member(station - 1, path[station], 0).value() - 1);
  }

  std::size_t n_;
  std::uint32_t station_;
  std::size_t arrivals_ = 0;
  LoneSeat seat_;
};

ElectionGraph three_layers() { return {ElectionSizes::scaled(256, 12, Network::sync), 1}; }

Path extended(const ElectionGraph& graph, Path path) {
  path.push_back(graph.layer(path.size() - 1).edges.of_left[path.back()].front());
  return path;
}

// Check 3, at each bound and just beyond it.
void only_hops_that_conform_go_on(Finding& finding) {
  const ElectionGraph graph = three_layers();
  const auto seats = static_cast<std::uint32_t>(graph.sizes().seats());
  const Path path = graph.first_seats(0).front();
  for (const std::uint32_t more : {0U, 1U}) {
    const auto goes_on = [&](std::uint32_t kind, std::uint32_t index, std::size_t values,
                             std::size_t numbers) {
      finding.expect(
          Station(graph, path, 1).tell(kind, path, index, Values(values), Path(numbers)) ==
          1 - more);
    };
    goes_on(Hop::pass_down + more, 0, 0, 0);
    goes_on(Hop::result, more, 0, 0);
    goes_on(Hop::roster, seats - 1 + more, 0, 0);
    goes_on(Hop::result, 0, seats + more, 0);
    goes_on(Hop::roster, 0, 0, 2 * seats + 1 + more);
  }
  // A party is the first station of its own paths alone, whichever committee it shares with others.
  const std::vector<Path> first = graph.first_seats(0);
  for (std::size_t own = 0; own < graph.sizes().committee; ++own) {
    for (std::size_t other = 0; other < graph.sizes().committee; ++other)
      finding.expect(Station(graph, first[own], 0).tell(Hop::roster, first[other]) ==
                     (own == other ? 1 : 0));
  }
  // MessagePass turns only into a path of the same election.
  for (const Path& to : {first[1], Path{999, 0, 0}, graph.first_seats(1).back(), Path{}})
    finding.expect(Station(graph, path, 2).tell(Hop::pass_up, path, 0, {}, to) ==
                   (to == first[1] ? 1 : 0));
}

// Check 2. A hop waits until its path is on the List, and only news of a win puts it there.
void a_hop_waits_for_its_path(Finding& finding) {
  const ElectionGraph graph = three_layers();
  const Path once = extended(graph, graph.first_seats(0).front());
  const Path twice = extended(graph, once);
  Station station(graph, twice, 2);
  for (const Path& path : {twice, once}) {
    for (const std::uint32_t kind : {Hop::result, Hop::pass_up, Hop::pass_down})
      finding.expect(station.tell(kind, path) == 0);
  }
  Station other(graph, twice, 2);
  finding.expect(station.tell(Hop::roster, once) == 4 && other.tell(Hop::roster, twice) == 0);
  finding.expect(station.tell(Hop::roster, twice) == 4 && other.tell(Hop::roster, once) == 2);

  Station last(graph, twice, 4);
  finding.expect(last.tell(Hop::result, twice) == 0 && last.tell(Hop::elected, twice) == 2);
}

// The arrivals at honest parties, when these parties send these hops and nobody is corrupt.
std::size_t arrivals_of(const ElectionGraph& graph,
                        const std::vector<std::pair<PartySet, Hop>>& hops, std::uint32_t kind) {
  const Conditions c{.n = graph.sizes().n};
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
  const ElectionGraph graph = three_layers();
  const Path won = graph.first_seats(0).front();
  const Path longer = extended(graph, won);
  const PartySet candidate{PartyId(won[0])};
  const PartySet above = s_node_of(graph, 2, longer.back());
  finding.expect(arrivals_of(graph,
                             {{candidate, {Hop::result, 0, longer, 0, {}, {}}},
                              {s_node_of(graph, 1, 0), {Hop::elected, 0, longer, 2, {}, {}}},
                              {above, {Hop::roster, 0, longer, 3, {}, {}}}},
                             Hop::result) == above.size());
  const auto passed_to = [&](const Path& to) {
    const Conditions c{.n = 256};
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

}  // namespace

const Check router_rules_check = cases_of(
    "router-rules", "which hops one party passes on, and when",
    {only_hops_that_conform_go_on, a_hop_waits_for_its_path, paths_carry_just_their_own_messages});

}  // namespace qmpc
