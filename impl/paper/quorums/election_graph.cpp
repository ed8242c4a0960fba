#include "impl/paper/quorums/election_graph.hpp"

#include <algorithm>

namespace qmpc {

ElectionGraph::ElectionGraph(const ElectionSizes& sizes, std::uint64_t seed) : sizes_(sizes) {
  const std::size_t n = sizes.n;
  const auto divided = [](std::size_t a, std::size_t b) { return (a + b - 1) / b; };
  std::size_t below = n;
  std::size_t s_below = 0;
  for (std::size_t l = 0; l < 2 || nodes(l - 1) > 1; ++l) {
    const bool is_top = below <= sizes.children;
    std::size_t count =
        std::max(sizes.children, divided(below, l == 0 ? sizes.committee : sizes.shrink));
    if (is_top) count = 1;
    const std::size_t s_size = is_top ? n : std::min(n, sizes.s_node << l);
    Layer& layer = layers_.emplace_back();
    layer.edges = Bipartite::sample(below, count, l == 0 ? sizes.committee : sizes.children,
                                    Stream(seed, "election graph", l));
    layer.s_nodes = Bipartite::sample(n, count, s_size, Stream(seed, "s-nodes", l));
    if (l > 0) {
      layer.links_up = Bipartite::sample(s_below, s_size, sizes.links, Stream(seed, "links up", l));
      layer.links_down =
          Bipartite::sample(s_size, s_below, sizes.links, Stream(seed, "links down", l));
    }
    below = count;
    s_below = s_size;
  }
}

bool ElectionGraph::contains(const Path& path) const {
  if (path.size() < 3 || path.size() > layers_.size() + 1) return false;
  for (std::size_t l = 0; l + 1 < path.size(); ++l) {
    const auto& children = layers_[l].edges.of_right;
    if (path[l + 1] >= children.size() ||
        std::ranges::count(children[path[l + 1]], l == 0 ? path[0] - 1 : path[l]) == 0)
      return false;
  }
  return true;
}

std::vector<Path> ElectionGraph::first_seats(std::size_t node) const {
  std::vector<Path> seats;
  for (const std::uint32_t child : layers_[1].edges.of_right[node]) {
    for (const std::uint32_t party : layers_[0].edges.of_right[child])
      seats.push_back({party + 1, child, static_cast<std::uint32_t>(node)});
  }
  return seats;
}

SeatId ElectionGraph::seat(const Path& path, std::size_t slot) const {
  const auto& children = layers_[path.size() - 2].edges.of_right[path.back()];
  const auto child = std::ranges::find(children, path[path.size() - 2]) - children.begin();
  return SeatId(static_cast<std::size_t>(child) * sizes_.committee + slot);
}

}  // namespace qmpc
