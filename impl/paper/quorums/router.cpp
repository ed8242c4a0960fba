#include "impl/paper/quorums/router.hpp"

#include <algorithm>

namespace qmpc {

Router::Router(const Channel& me, const ElectionGraph& graph, Arrival arrived)
    : me_(me), graph_(&graph), arrived_(std::move(arrived)) {
  for (std::size_t l = 0; l < graph.top(); ++l) {
    const Bipartite& s_nodes = graph.layer(l).s_nodes;
    for (const std::uint32_t node : s_nodes.of_left[me.id().value()]) {
      const auto& members = s_nodes.of_right[node];
      positions_[{l, node}] =
          static_cast<std::size_t>(std::ranges::find(members, me.id().value()) - members.begin());
    }
  }
  // Everybody is in the top s-node, and its order plays no part.
  positions_[{graph.top(), 0}] = me.id().value();
  me.listen(*this);
}

std::optional<std::size_t> Router::position(const Path& path, std::size_t station) const {
  if (station == 0)
    return path[0] == me_.id().value() + 1 ? std::optional<std::size_t>(0) : std::nullopt;
  const auto found = positions_.find({station - 1, path[station]});
  return found == positions_.end() ? std::nullopt : std::optional(found->second);
}

Roster Router::linked(const Path& path, std::size_t station, std::size_t other,
                      bool listening) const {
  if (other == 0) return {PartyId(path[0])};
  Roster parties;
  const auto add = [&](std::size_t at) {
    parties.push_back(other - 1 == graph_->top() ? PartyId(at + 1)
                                                 : graph_->member(other - 1, path[other], at));
  };
  if (station == 0) {
    for (std::size_t at = 0; at < graph_->layer(0).s_nodes.of_right[path[1]].size(); ++at) add(at);
    return parties;
  }
  const ElectionGraph::Layer& upper = graph_->layer(std::max(station, other) - 1);
  const Bipartite& links = (other < station) == listening ? upper.links_up : upper.links_down;
  const auto& neighbours =
      (listening ? links.of_right : links.of_left)[position(path, station).value()];
  parties.reserve(neighbours.size());
  for (const std::uint32_t at : neighbours) add(at);
  return parties;
}

// Sendhop, at a sender.
void Router::send(Hop hop) const {
  const std::size_t here = hop.station;
  hop.station = hop.goes_down() ? hop.station - 1 : hop.station + 1;
  const Payload payload = encode(hop);
  for (const PartyId party : linked(hop.path, here, hop.station, false))
    me_.send(SeatId(party.value() - 1), payload);
}

void Router::message_pass(const Path& from, const Path& to, std::uint32_t index,
                          Values values) const {
  send({Hop::pass_up, index, from, 0, std::move(values), to});
}

// Check 3: only messages that conform in size and number.
bool Router::conforms(const Hop& hop) const {
  const std::size_t seats = graph_->sizes().seats();
  const std::size_t last = hop.path.size() - 1;
  return hop.kind <= Hop::pass_down && hop.index < (hop.kind == Hop::result ? 1 : seats) &&
         hop.values.size() <= seats && hop.numbers.size() <= 2 * seats + 1 &&
         graph_->contains(hop.path) &&
         (hop.goes_down() ? hop.station < last : hop.station >= 1 && hop.station <= last) &&
         (hop.kind != Hop::elected || (hop.station == last && last > 2)) &&
         position(hop.path, hop.station);
}

// Sendhop, at a receiver.
void Router::handle(SeatId from, const Payload& payload) {
  const auto hop = me_.parse<Hop>(from, payload, [this](const Hop& h) { return conforms(h); });
  if (!hop) return;
  // Check 1: it comes from the previous station, and from a majority of the links to that.
  const Roster senders =
      linked(hop->path, hop->station, hop->goes_down() ? hop->station + 1 : hop->station - 1, true);
  const auto sender = std::ranges::find(senders, PartyId(from.value() + 1));
  if (sender == senders.end()) return;
  Path key = hop->path;
  key.insert(key.end(), {hop->kind, hop->index, hop->station});
  Tally& tally = tallies_.try_emplace(std::move(key), senders.size()).first->second;
  if (tally.add(SeatId(static_cast<std::size_t>(sender - senders.begin())), payload) ==
      threshold::majority(senders.size()))
    accept(*hop);
}

void Router::accept(const Hop& hop) {
  // Check 2: the path is on the List. News of a win extends a path, so it needs only the old one.
  const bool extends = hop.kind == Hop::elected || hop.kind == Hop::roster;
  const Path needed(hop.path.begin(), hop.path.end() - (extends ? 1 : 0));
  if (hop.kind != Hop::elected && needed.size() > 3 && !list_.contains({needed, hop.station})) {
    early_.emplace(Listed{needed, hop.station}, hop);
    return;
  }
  if (extends && !counts_win(hop)) return;
  if (hop.station != (hop.goes_down() ? 0 : hop.path.size() - 1)) {
    send(hop);
  } else if (hop.kind != Hop::pass_up) {
    arrived_(hop);
  } else if (graph_->contains(hop.numbers) && hop.numbers.size() == hop.path.size() &&
             hop.numbers.back() == hop.path.back()) {
    send({Hop::pass_down, hop.index, hop.numbers, hop.station, hop.values, hop.path});
  }
  if (extends) permit({hop.path, hop.station});
}

// Step 8 of Protocol 16. All of a party's wins come down through its own few s-nodes on layer 0,
// which so can count them. "More than eight" depends on timing, so its first eight stand.
bool Router::counts_win(const Hop& hop) {
  std::set<Path>& wins = wins_[{hop.path.front(), hop.path.size(), hop.station}];
  const Path won(hop.path.begin(), hop.path.end() - 1);
  if (wins.size() < graph_->sizes().max_wins) wins.insert(won);
  return wins.contains(won);
}

void Router::permit(const Listed& path) {
  if (!list_.insert(path).second) return;
  while (auto waiting = early_.extract(path)) accept(waiting.mapped());
}

}  // namespace qmpc
