#pragma once

// The arithmetic of Thresh-Count. They are templates so that Z3 can run these very expressions.
namespace qmpc::count_rule {

// How many flags each leaf keeps, when this many are still due to reach a subtree. Taking half of
// what really remains keeps the rounding from piling up in the last subtrees.
template <class Int>
constexpr Int quota(const Int& remaining, const Int& leaves) {
  return remaining / (2 * leaves);
}

// How many further flags a leaf forwards. With the quota, that is at least 3/2 of the leaf's
// expected share.
template <class Int>
constexpr Int cap(const Int& quota) {
  return 2 * (quota + 1);
}

// The flags that a subtree's Count stands for.
template <class Int>
constexpr Int credit(const Int& quota, const Int& leaves) {
  return quota * leaves;
}

// What a collection node does with its flag number `received`.
template <class Int>
constexpr auto reports(const Int& received, const Int& quota) {
  return received == quota;
}
template <class Int>
constexpr auto forwards(const Int& received, const Int& quota, const Int& cap) {
  return received > quota && received <= quota + cap;
}

template <class Int>
constexpr auto fires(const Int& sum, const Int& threshold) {
  return sum >= threshold;
}

}  // namespace qmpc::count_rule
