#pragma once

#include "properties/views/view.hpp"

// Three strengths of comparison. docs/evidence.md says what each does and does not establish.
namespace qmpc {

// Every tape of both worlds, and equal distributions as counts. Inconclusive past `max_runs`.
[[nodiscard]] Comparison compare_exhaustively(const Field& field, const Sampler& real,
                                              const Sampler& ideal, std::size_t max_runs = 1000000);

// Linear algebra at a large field, through one layer of multiplication at a time. Inconclusive if a
// view does not have the structure that the method needs.
[[nodiscard]] Comparison compare_exactly(const Field& field, const Sampler& real,
                                         const Sampler& ideal, std::uint64_t seed);

struct SampleSizes {
  std::size_t training = 500;  // Runs of each world that choose the events.
  std::size_t testing = 1500;  // Fresh runs of each world that measure them.
  double false_alarm = 1e-6;
};

// Two-sample tests on joint events, at a small field.
[[nodiscard]] Comparison compare_by_sampling(const Field& field, const Sampler& real,
                                             const Sampler& ideal, std::uint64_t seed,
                                             const SampleSizes& sizes = {});

}  // namespace qmpc
