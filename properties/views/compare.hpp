#pragma once

#include "properties/views/view.hpp"
#include "runs/scenario.hpp"

// Four ways to compare. docs/evidence.md says what each does and does not establish.
namespace qmpc {

// Every tape of both worlds, and equal distributions as counts. Inconclusive past `max_runs`.
[[nodiscard]] Comparison compare_exhaustively(const Field& field, const Sampler& real,
                                              const Sampler& ideal, std::size_t max_runs = 1000000);

// The exact method first runs each world on so many random tapes, to see that it is a polynomial of
// them. It then misses a branch that is taken with chance 1% less than once in a billion times.
inline constexpr std::size_t thorough_probes = 2100;
// The chance of the rarest branch that so many probes notice 99 times in 100.
[[nodiscard]] double rarest_branch_noticed(std::size_t probes);

// Linear algebra at a large field, through one layer of multiplication at a time. Inconclusive if a
// view does not have the structure that the method needs.
[[nodiscard]] Comparison compare_exactly(const Field& field, const Sampler& real,
                                         const Sampler& ideal, std::uint64_t seed,
                                         std::size_t probes = thorough_probes);

// Four runs of each world, at any size, show the affine relations among a few of its values. One
// that the other world breaks is confirmed in so many more runs of each.
[[nodiscard]] Comparison compare_relations(const Field& field, const Sampler& real,
                                           const Sampler& ideal, std::uint64_t seed,
                                           std::size_t confirmations);

// Beyond it single cells are too rare to measure.
inline constexpr std::uint64_t largest_sampled_prime = 31;

struct SampleSizes {
  std::size_t training = 500;  // Runs of each world that choose the events.
  std::size_t testing = 1500;  // Fresh runs of each world that measure them.
  double false_alarm = 1e-6;
};

// Two-sample tests on joint events, at a small field.
[[nodiscard]] Comparison compare_by_sampling(const Field& field, const Sampler& real,
                                             const Sampler& ideal, std::uint64_t seed,
                                             const SampleSizes& sizes = {});

// By the method that the test names.
[[nodiscard]] inline Comparison compare_as(const ViewTest& test, std::uint64_t prime,
                                           const Sampler& real, const Sampler& ideal) {
  const Field field(prime);
  if (test.method == ViewTest::Method::exhaustive) return compare_exhaustively(field, real, ideal);
  if (test.method == ViewTest::Method::exact)
    return compare_exactly(field, real, ideal, test.seed, test.runs);
  if (test.method == ViewTest::Method::relations)
    return compare_relations(field, real, ideal, test.seed, test.runs);
  return compare_by_sampling(field, real, ideal, test.seed, {.testing = test.runs});
}

}  // namespace qmpc
