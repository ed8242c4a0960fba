#include "adversaries/corruption.hpp"

#include <algorithm>
#include <numeric>

namespace qmpc {
namespace {

// Just enough seats to capture some elections, and all that the others can bear.
PartySet worst_set(const CertifiedSizes& sizes, std::size_t t) {
  const std::size_t f = sizes.committee(sizes.seats).f;
  const std::size_t captured = sizes.worst_captured(t);
  PartySet corrupt;
  for (std::size_t election = 0; election < sizes.elections; ++election) {
    for (std::size_t s = 1; s <= (election < captured ? f + 1 : f) && corrupt.size() < t; ++s)
      corrupt.emplace(election * sizes.seats + s);
  }
  for (std::size_t id = 1; corrupt.size() < t; ++id) corrupt.emplace(id);
  return corrupt;
}

// Silences members of an s-node on layer 1 until half of those who listen to it hear no majority.
PartySet with_split(const ElectionGraph& graph, std::size_t node, PartySet corrupt) {
  const Bipartite& links = graph.layer(2).links_up;
  const std::size_t deafening = graph.sizes().links + 1 - threshold::majority(graph.sizes().links);
  const auto silent = [&](std::uint32_t at) { return corrupt.contains(graph.member(1, node, at)); };
  for (;;) {
    std::size_t deaf = 0;
    std::vector<double> gain(links.of_left.size());
    for (const std::vector<std::uint32_t>& heard : links.of_right) {
      const auto lost = static_cast<std::size_t>(std::ranges::count_if(heard, silent));
      deaf += lost >= deafening ? 1 : 0;
      for (const std::uint32_t at : heard)
        gain[at] += lost >= deafening || silent(at)
                        ? 0
                        : static_cast<double>(1U << std::min<std::size_t>(lost, 30));
    }
    if (2 * deaf >= links.of_right.size()) return corrupt;
    const auto best = static_cast<std::size_t>(std::ranges::max_element(gain) - gain.begin());
    corrupt.insert(graph.member(1, node, best));
  }
}

// For each member of an s-node, the set of children whose winners are on its roster; 0 for none.
using Rosters = std::vector<std::uint32_t>;

Rosters passed_down(const Bipartite& links, const Rosters& above) {
  Rosters below;
  for (const std::vector<std::uint32_t>& heard : links.of_right) {
    const auto has_majority = [&](std::uint32_t at) {
      const auto same = [&](std::uint32_t other) { return above[other] == above[at]; };
      return 2 * static_cast<std::size_t>(std::ranges::count_if(heard, same)) > heard.size();
    };
    const auto found = std::ranges::find_if(heard, has_majority);
    below.push_back(found == heard.end() ? 0 : above[*found]);
  }
  return below;
}

// About what share of the seats of an election on layer 2 never get a roster.
double unseated(const ElectionGraph& graph, std::size_t node, const std::vector<bool>& silent) {
  const ElectionGraph::Layer& layer = graph.layer(2);
  const std::vector<std::uint32_t>& children = layer.edges.of_right[node];
  Rosters rosters(layer.links_up.of_right.size());
  for (std::size_t at = 0; at < rosters.size(); ++at) {
    if (silent[graph.top() == 2 ? at + 1 : graph.member(2, node, at).value()]) continue;
    for (std::size_t k = 0; k < children.size(); ++k) {
      const auto lost = std::ranges::count_if(layer.links_up.of_right[at], [&](std::uint32_t from) {
        return silent[graph.member(1, children[k], from).value()];
      });
      if (2 * static_cast<std::size_t>(lost) < graph.sizes().links) rosters[at] |= 1U << k;
    }
  }
  double without = 0;
  for (const std::size_t l : {2U, 1U}) {
    rosters = passed_down(graph.layer(l).links_down, rosters);
    without +=
        static_cast<double>(std::ranges::count(rosters, 0U)) / static_cast<double>(rosters.size());
  }
  return without / 2;
}

// An election is lost well before all its seats are, and the top with most of the elections.
double harm(const ElectionGraph& graph, const Roster& corrupt) {
  std::vector<bool> silent(graph.sizes().n + 1);
  for (const PartyId party : corrupt) silent[party.value()] = true;
  std::vector<double> shares;
  shares.reserve(graph.nodes(2));
  for (std::size_t node = 0; node < graph.nodes(2); ++node)
    shares.push_back(std::min(unseated(graph, node, silent), 0.7));
  std::ranges::sort(shares, std::greater());
  shares.resize(shares.size() / 2 + 1);
  return std::accumulate(shares.begin(), shares.end(), 0.0);
}

// An s-node that half of its listeners hear is worse than a dead one: the s-nodes of its parents
// then send different rosters down, and with a few silent relays none keeps a majority. So the
// search splits s-nodes of the first elections, and then swaps parties while the harm grows.
PartySet worst_set(const ElectionGraph& graph, std::size_t t) {
  if (!graph.has_elections() || t == 0) return corrupt_by_graph(graph, t);
  Stream stream(t, "worst set");
  std::pair<double, Roster> best;
  for (std::size_t start = 0; start < 4; ++start) {
    PartySet split;
    while (split.size() < t) {
      split = with_split(graph, stream.below(graph.nodes(1)), split);
      split.emplace(1 + stream.below(graph.sizes().n));
    }
    Roster corrupt(split.begin(), split.end());
    corrupt.resize(t);
    double reached = harm(graph, corrupt);
    for (std::size_t swaps = 0; swaps < std::min<std::size_t>(5000, 80000 / graph.nodes(2));
         ++swaps) {
      const PartyId other(1 + stream.below(graph.sizes().n));
      if (std::ranges::count(corrupt, other) > 0) continue;
      PartyId& place = corrupt[stream.below(t)];
      const PartyId before = std::exchange(place, other);
      const double now = harm(graph, corrupt);
      now >= reached ? void(reached = now) : void(place = before);
    }
    best = std::max(best, {reached, corrupt});
  }
  return {best.second.begin(), best.second.end()};
}

}  // namespace

PartySet corrupt_by_graph(const ElectionGraph& graph, std::size_t t) {
  PartySet corrupt;
  for (std::size_t node = 0; node < graph.nodes(1); ++node) {
    for (const Path& seat : graph.first_seats(node)) {
      if (corrupt.size() < t) corrupt.emplace(seat.front());
    }
  }
  return corrupt;
}

PartySet worst_corrupt_set(const Blueprint& blueprint, std::size_t t) {
  return std::visit([t](const auto& known) { return worst_set(known, t); }, blueprint);
}

}  // namespace qmpc
