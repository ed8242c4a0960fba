// Step 2 of Protocol 13 at every node of some trees, against every signal that it can get.

#include "impl/paper/counting/count_node.hpp"
#include "properties/paper/counting/statements.hpp"

namespace qmpc {
namespace {

using Role = CountTree::Role;

// It counts the Counts of its own children and no others, and an adding node reports the second.
bool counts_its_children(const CountTree& tree, NodeId id) {
  CountNode node(tree, id);
  std::size_t children = 0;
  for (std::size_t k = 0; k <= tree.size(); ++k) {
    const NodeId from(k);
    const bool is_child =
        k > 0 && k < tree.size() && tree[from].parent == id && tree[from].role != Role::filter;
    children += is_child ? 1U : 0U;
    const std::size_t before = node.tally();
    const bool reacts = node.on_count(from).has_value();
    if ((node.tally() != before) != is_child ||
        reacts != (is_child && children == 2 && id != NodeId(0)))
      return false;
  }
  return tree[id].role != Role::adding || children == 2;
}

// It passes on no more flags than its cap, which is what bounds the load.
bool keeps_its_cap(const CountTree& tree, const CountParameters& p, NodeId id) {
  CountNode node(tree, id);
  std::size_t forwarded = 0;
  for (std::size_t k = 0; k < p.n; ++k) {
    const auto reaction = node.on_flag();
    forwarded += reaction && reaction->signal == Signal::flag ? 1U : 0U;
  }
  if (tree[id].role == Role::collection) return forwarded == p.subtrees[tree[id].subtree].cap;
  return forwarded == (tree[id].role == Role::filter ? p.filter_cap : 0);
}

bool follows_step_2(const CountTree& tree, const CountParameters& p) {
  for (std::size_t k = 0; k < tree.size(); ++k) {
    if (!counts_its_children(tree, NodeId(k)) || !keeps_its_cap(tree, p, NodeId(k))) return false;
  }
  return true;
}

// A Count stands for just the flags that its leaves kept: half of those left, rounded down. Filters
// are for a low threshold: they leave a leaf four parties or so, and pass on all that the node
// above them can use.
bool adds_up(const CountTree& tree) {
  const CountParameters& p = tree.parameters();
  std::size_t left = p.threshold;
  for (std::size_t j = 0; j < p.subtrees.size(); left -= p.subtrees[j++].credit) {
    const auto [quota, cap, credit] = p.subtrees[j];
    const std::size_t leaves = tree.leaves(j).count;
    if (credit != quota * leaves || 2 * credit > left || 2 * (credit + leaves) <= left ||
        cap != 2 * (quota + 1))
      return false;
  }
  if (2 * p.threshold >= p.n) return p.filter_depth == 0;
  const std::size_t usable =
      p.subtrees.empty() ? p.threshold : p.subtrees[0].quota + p.subtrees[0].cap;
  return 8 * tree.entries().count > p.n && p.filter_cap == usable;
}

Finding node_rules(const Effort& /*effort*/) {
  Finding finding{Evidence::exhaustive};
  for (const std::size_t threshold : {20U, 300U, 600U, 1024U, 2048U}) {
    const CountTree tree(CountParameters::repaired(2048, threshold));
    finding.require(adds_up(tree) && follows_step_2(tree, tree.parameters()),
                    fmt::format("tau = {}", threshold));
    finding.trials += tree.size();
  }
  finding.conclude(
      "n = 2048 at five thresholds: each node hears only its own children, and keeps its cap");
  CountParameters lax = CountParameters::repaired(2048, 2048);
  const CountParameters due = lax;
  ++lax.subtrees.front().cap;
  finding.controls.push_back({"a cap that is one too high", !follows_step_2(CountTree(lax), due)});
  return finding;
}

}  // namespace

const Check node_rules_check{"node-rules", node_rules};

}  // namespace qmpc
