#pragma once

#include <cstdint>
#include <vector>

#include "spec/vocabulary.hpp"

namespace qmpc {

// The numbers of Protocol 13. The printed protocol and the naive tree are other values of these.
struct CountParameters {
  struct Subtree {
    std::size_t quota = 0;
    std::size_t cap = 0;
    std::size_t credit = 0;
  };
  std::size_t n = 0;
  std::size_t threshold = 0;      // tau
  std::vector<Subtree> subtrees;  // There are D. Subtree j, from 1, has depth D + 1 - j.
  std::size_t filter_depth = 0;
  std::size_t filter_cap = 0;
  std::size_t unit = 1;  // The worth of one flag at the root, where credits are fractions of one.

  // For every n >= 2 and 1 <= tau <= n; throws InputError otherwise. A leaf expects between
  // `spread` log n and twice as many flags. The paper's 14 makes failure too rare to observe.
  static CountParameters repaired(std::size_t n, std::size_t threshold, double spread = 14);
};

using NodeId = Id<struct NodeTag>;  // From 0, the root. Party i plays node i - 1.

struct NodeRange {
  std::size_t first = 0;
  std::size_t count = 1;
  [[nodiscard]] bool contains(NodeId node) const {
    return node.value() >= first && node.value() < first + count;
  }
};

// The count tree of Section 6, numbered in level order, with the filters last.
class CountTree {
 public:
  enum class Role : std::uint8_t { root, adding, collection, filter };
  struct Node {
    Role role = Role::root;
    std::uint8_t subtree = 0;  // From 0.
    NodeId parent;
  };

  explicit CountTree(CountParameters parameters);

  [[nodiscard]] const CountParameters& parameters() const { return parameters_; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] const Node& operator[](NodeId node) const { return nodes_[node.value()]; }
  [[nodiscard]] std::size_t count(Role role) const;

  // Where a party's own flag may go: the filters' leaves, the first subtree's, or the root.
  [[nodiscard]] NodeRange entries() const { return entries_; }
  // The collection nodes of a subtree, or the root for the one after the last.
  [[nodiscard]] NodeRange leaves(std::size_t subtree) const { return leaves_[subtree]; }

 private:
  NodeRange grow(NodeRange parents, Role role);

  CountParameters parameters_;
  std::vector<Node> nodes_;
  std::vector<NodeRange> leaves_;
  NodeRange entries_;
};

}  // namespace qmpc
