#include "impl/paper/counting/count_node.hpp"

#include "impl/paper/counting/count_rules.hpp"

namespace qmpc {

// Protocol 13, step 2(e).
std::optional<CountNode::Reaction> CountNode::add_at_root(std::size_t worth) {
  const std::size_t threshold = tree_->parameters().threshold * tree_->parameters().unit;
  tally_ += worth;
  if (!count_rule::fires(tally_, threshold)) return std::nullopt;
  return Reaction{Signal::done, {}};
}

std::optional<CountNode::Reaction> CountNode::on_flag() {
  const CountParameters& p = tree_->parameters();
  const CountTree::Node& node = (*tree_)[id_];
  if (node.role == CountTree::Role::root) return add_at_root(p.unit);
  if (node.role == CountTree::Role::adding) return std::nullopt;
  ++tally_;
  // Protocol 13, step 2(b). It is for filter nodes only.
  if (node.role == CountTree::Role::filter) {
    return tally_ <= p.filter_cap ? std::optional(to_parent(Signal::flag)) : std::nullopt;
  }
  // Protocol 13, step 2(c).
  const CountParameters::Subtree& subtree = p.subtrees[node.subtree];
  if (count_rule::reports(tally_, subtree.quota)) return to_parent(Signal::count);
  if (!count_rule::forwards(tally_, subtree.quota, subtree.cap)) return std::nullopt;
  return Reaction{Signal::flag, tree_->leaves(node.subtree + 1U), tally_ - subtree.quota};
}

std::optional<CountNode::Reaction> CountNode::on_count(NodeId child) {
  if (child.value() >= tree_->size() || child == id_ || (*tree_)[child].parent != id_ ||
      (*tree_)[child].role == CountTree::Role::filter)
    return std::nullopt;
  if (id_ == NodeId(0))
    return add_at_root(tree_->parameters().subtrees[(*tree_)[child].subtree].credit);
  // Protocol 13, step 2(d).
  return ++tally_ == 2 ? std::optional(to_parent(Signal::count)) : std::nullopt;
}

}  // namespace qmpc
