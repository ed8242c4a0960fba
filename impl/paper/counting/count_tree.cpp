#include "impl/paper/counting/count_tree.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <fmt/format.h>

#include "impl/paper/counting/count_rules.hpp"
#include "spec/error.hpp"

namespace qmpc {

CountParameters CountParameters::repaired(std::size_t n, std::size_t threshold, double spread) {
  if (n < 2) throw InputError("Thresh-Count needs at least 2 parties");
  if (threshold < 1 || threshold > n)
    throw InputError(fmt::format("the threshold must be from 1 to {}, not {}", n, threshold));
  // D is rounded down, and is 0 for a small threshold: then all flags go to the root.
  const double per_leaf = spread * std::log2(static_cast<double>(n));
  std::size_t d = 0;
  while (per_leaf * static_cast<double>(std::size_t{2} << d) <= static_cast<double>(threshold)) ++d;

  CountParameters p{n, threshold, {}};
  std::size_t remaining = threshold;
  for (std::size_t leaves = std::size_t{1} << d; leaves > 1; leaves /= 2) {
    const std::size_t quota = count_rule::quota(remaining, leaves);
    p.subtrees.push_back({quota, count_rule::cap(quota), count_rule::credit(quota, leaves)});
    remaining -= p.subtrees.back().credit;
  }
  if (2 * threshold < n) {
    // The first subtree is extended to about n/4 leaves. A filter node passes on all that its
    // collection node can use.
    p.filter_depth = std::max<std::size_t>(std::bit_width(n), d + 3) - (d + 3);
    p.filter_cap = d == 0 ? threshold : p.subtrees.front().quota + p.subtrees.front().cap;
  }
  return p;
}

NodeRange CountTree::grow(NodeRange parents, Role role) {
  const NodeRange children{nodes_.size(), 2 * parents.count};
  for (std::size_t k = 0; k < children.count; ++k) {
    const NodeId parent(parents.first + k / 2);
    nodes_.push_back({role, (*this)[parent].subtree, parent});
  }
  return children;
}

CountTree::CountTree(CountParameters parameters) : parameters_(std::move(parameters)), nodes_(1) {
  const std::size_t d = parameters_.subtrees.size();
  for (std::size_t j = 0; j < d; ++j) {
    leaves_.push_back({nodes_.size(), 1});
    nodes_.push_back({Role::adding, static_cast<std::uint8_t>(j), NodeId(0)});
  }
  for (std::size_t depth = 1; depth <= d; ++depth) {
    for (std::size_t j = 0; j + depth <= d; ++j)
      leaves_[j] = grow(leaves_[j], j + depth == d ? Role::collection : Role::adding);
  }
  leaves_.push_back({0, 1});
  entries_ = leaves_.front();
  for (std::size_t depth = 0; depth < parameters_.filter_depth; ++depth)
    entries_ = grow(entries_, Role::filter);
  ensure(nodes_.size() <= parameters_.n, "there is a party for each node");
}

std::size_t CountTree::count(Role role) const {
  return static_cast<std::size_t>(std::ranges::count(nodes_, role, &Node::role));
}

}  // namespace qmpc
