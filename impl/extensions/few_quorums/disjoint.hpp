#pragma once

#include "impl/paper/quorums/sizing.hpp"
#include "spec/vocabulary.hpp"

namespace qmpc {

// Up to n/q quorums in which no party has two seats. The parties stand in q rows of n/q, the common
// string rotates each row, and the quorums are the first columns. So a quorum has one uniform party
// from each row.
[[nodiscard]] Quorums disjoint_quorums(Values string, std::size_t n, std::size_t q,
                                       std::size_t count);

// A bound on the chance that one of them is bad, for every set of t parties. The corrupt seats of a
// quorum are a sum of independent trials, whose tail is heaviest when all have the same chance
// (Hoeffding 1956, Theorem 4). That is a binomial tail, for each of `count` quorums.
[[nodiscard]] double disjoint_failure_bound(const Population& population, std::size_t q,
                                            std::size_t count);

// A small q whose bound is at most `failure`. With a count of 0 it is for as many quorums as fit.
[[nodiscard]] std::optional<std::size_t> disjoint_quorum_size(const Population& population,
                                                              std::size_t count, double failure);

}  // namespace qmpc
