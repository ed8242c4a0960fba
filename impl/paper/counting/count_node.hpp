#pragma once

#include <optional>

#include "impl/paper/counting/count_tree.hpp"

namespace qmpc {

enum class Signal : std::uint8_t { flag, count, done };

// The up stage of Protocol 13 at one node, whether a party plays it or each member of a quorum.
class CountNode {
 public:
  // A signal for one node of a range, to be picked uniformly. It is the node's k-th flag, from 1.
  struct Reaction {
    Signal signal = Signal::flag;
    NodeRange to;
    std::size_t k = 0;
  };

  CountNode(const CountTree& tree, NodeId id) : tree_(&tree), id_(id) {}

  // At the root, the reaction `done` starts the down stage. A signal that has no place at this
  // node, which only a bad quorum can send, is ignored.
  std::optional<Reaction> on_flag();
  std::optional<Reaction> on_count(NodeId child);

  [[nodiscard]] std::size_t tally() const { return tally_; }

 private:
  std::optional<Reaction> add_at_root(std::size_t worth);
  [[nodiscard]] Reaction to_parent(Signal signal) const {
    return {signal, {(*tree_)[id_].parent.value(), 1}, tally_};
  }

  const CountTree* tree_;
  NodeId id_;
  std::size_t tally_ = 0;  // Flags; Counts at an adding node; the sum at the root.
};

}  // namespace qmpc
