#pragma once

#include "impl/paper/quorums/election_sizes.hpp"
#include "impl/paper/quorums/sampler.hpp"

namespace qmpc {

// A party and then one e-node of each layer from 0 up (Section 7.3). It stands for a seat in the
// election at its last e-node. Station 0 of a path is the party, and station l + 1 is s(A_l).
using Path = std::vector<std::uint32_t>;

// The election graph of Section 7.1 and the static network of Section 7.2, from a public seed.
class ElectionGraph {
 public:
  struct Layer {
    // From the layer below to this one. On layer 0, from the parties to their committees.
    Bipartite edges;
    Bipartite s_nodes;  // From the parties to the s-nodes.
    // Between the positions in adjacent s-nodes. The receivers are on the right.
    Bipartite links_up;
    Bipartite links_down;
  };

  ElectionGraph(const ElectionSizes& sizes, std::uint64_t seed);

  [[nodiscard]] const ElectionSizes& sizes() const { return sizes_; }
  [[nodiscard]] const Layer& layer(std::size_t l) const { return layers_[l]; }
  // Elections are held on layers 1 to top() - 1. The one e-node of layer top() draws the string.
  [[nodiscard]] std::size_t top() const { return layers_.size() - 1; }
  [[nodiscard]] bool has_elections() const { return top() > 1; }
  [[nodiscard]] std::size_t nodes(std::size_t l) const { return layers_[l].edges.of_right.size(); }

  [[nodiscard]] bool contains(const Path& path) const;
  // The seats of an election on layer 1, which are public.
  [[nodiscard]] std::vector<Path> first_seats(std::size_t node) const;
  // A seat is fixed by the child that sends its holder, and by the holder's place among its
  // winners.
  [[nodiscard]] SeatId seat(const Path& path, std::size_t slot) const;
  [[nodiscard]] PartyId member(std::size_t l, std::size_t node, std::size_t position) const {
    return PartyId(layers_[l].s_nodes.of_right[node][position] + std::size_t{1});
  }
  // Tells the elections of all layers apart.
  [[nodiscard]] std::size_t election_number(const Path& path) const {
    return (path.size() - 2) * sizes_.n + path.back();
  }

 private:
  ElectionSizes sizes_;
  std::vector<Layer> layers_;
};

}  // namespace qmpc
