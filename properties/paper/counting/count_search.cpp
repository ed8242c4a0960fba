#include <string>
#include <unordered_set>

#include "impl/paper/counting/count_node.hpp"
#include "properties/paper/counting/statements.hpp"

namespace qmpc {
namespace {

struct CountExploration {
  std::size_t states = 0;
  bool can_fire = false;
  bool can_fire_early = false;
};

struct CountState {
  std::size_t raised = 0;
  std::vector<CountNode> nodes;
  std::vector<std::size_t> flags_to;     // In flight, by receiver.
  std::vector<std::size_t> counts_from;  // In flight, by sender.

  [[nodiscard]] std::string key() const {
    std::string key(1, static_cast<char>(raised));
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      key += {static_cast<char>(nodes[i].tally()),
              static_cast<char>(2 * flags_to[i] + counts_from[i])};
    }
    return key;
  }
};

class CountExplorer {
 public:
  CountExplorer(const CountTree& tree, std::size_t flags) : tree_(&tree), flags_(flags) {}

  void visit(const CountState& state) {
    if (!seen_.insert(state.key()).second) return;
    ++result.states;
    if (state.raised < flags_) {
      CountState next = state;
      ++next.raised;
      follow(next, 0, CountNode::Reaction{Signal::flag, tree_->entries()});
    }
    for (std::size_t i = 0; i < state.nodes.size(); ++i) {
      if (state.flags_to[i] > 0) {
        CountState next = state;
        --next.flags_to[i];
        follow(next, i, next.nodes[i].on_flag());
      }
      if (state.counts_from[i] > 0) {
        CountState next = state;
        --next.counts_from[i];
        const std::size_t parent = (*tree_)[NodeId(i)].parent.value();
        follow(next, parent, next.nodes[parent].on_count(NodeId(i)));
      }
    }
  }

  CountExploration result;

 private:
  void follow(CountState& state, std::size_t node,
              const std::optional<CountNode::Reaction>& reaction) {
    if (reaction && reaction->signal == Signal::done) {
      result.can_fire = true;
      result.can_fire_early = result.can_fire_early || state.raised < tree_->parameters().threshold;
    } else if (reaction && reaction->signal == Signal::flag) {
      for (std::size_t k = 0; k < reaction->to.count; ++k) {
        ++state.flags_to[reaction->to.first + k];
        visit(state);
        --state.flags_to[reaction->to.first + k];
      }
    } else {
      if (reaction) ++state.counts_from[node];
      visit(state);
    }
  }

  const CountTree* tree_;
  std::size_t flags_;
  std::unordered_set<std::string> seen_;
};

// Every order of events and every random choice of the up stage, on the real nodes, while up to
// `flags` parties set their bits.
CountExploration explore_count(const CountTree& tree, std::size_t flags) {
  CountState start{
      0, {}, std::vector<std::size_t>(tree.size()), std::vector<std::size_t>(tree.size())};
  for (std::size_t i = 0; i < tree.size(); ++i) start.nodes.emplace_back(tree, NodeId(i));
  CountExplorer explorer(tree, flags);
  explorer.visit(start);
  return explorer.result;
}

Finding count_schedules(const Effort& effort) {
  Finding finding{Evidence::exhaustive};
  // One flag a leaf. The first tree has a filter, and the second has two subtrees.
  const CountParameters filtered{16, 4, {{1, 2, 2}}, 1, 3};
  const CountParameters two{16, 7, {{1, 2, 4}, {1, 2, 2}}};
  for (const CountParameters& p : {filtered, two}) {
    const CountExploration all =
        explore_count(CountTree(p), p.threshold + (effort.deep || p.threshold == 4 ? 1 : 0));
    finding.trials += all.states;
    finding.require(all.can_fire && !all.can_fire_early,
                    fmt::format("the tree for tau = {} fires early, or never", p.threshold));
  }
  finding.conclude(
      fmt::format("a tree with a filter (tau = 4) and one with two subtrees (tau = 7): none of {} "
                  "states fires early",
                  finding.trials));
  CountParameters generous = filtered;
  ++generous.subtrees.front().credit;
  finding.controls.push_back(
      {"one flag too much credit", explore_count(CountTree(generous), 4).can_fire_early});
  return finding;
}

}  // namespace

const Check count_schedules_check{"count-schedules", count_schedules};

}  // namespace qmpc
