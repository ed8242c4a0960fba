#pragma once

#include "properties/audit/finding.hpp"

// Each list starts with its slowest checks, so that the cores finish together.
namespace qmpc {

[[nodiscard]] std::vector<Check> view_checks();      // Privacy: real views against simulated ones.
[[nodiscard]] std::vector<Check> output_checks();    // Correctness under generated attacks.
[[nodiscard]] std::vector<Check> formal_checks();    // Solver proofs and full enumerations.
[[nodiscard]] std::vector<Check> cost_checks();      // Section 5.7.
[[nodiscard]] std::vector<Check> count_checks();     // Section 6.
[[nodiscard]] std::vector<Check> async_checks();     // Section 4.2 and the randomized agreements.
[[nodiscard]] std::vector<Check> election_checks();  // Section 7, on runs.
[[nodiscard]] std::vector<Check> election_bounds();  // Section 7, on graphs and numbers.

struct Family;
// Generated attacks on the family, with one corrupt seat more as the control.
[[nodiscard]] Check outputs_of(const std::string& id, const Family& family, std::size_t trials);

struct Theory;
[[nodiscard]] Finding prove_all(const Theory& theory);

// With no failure in this many trials, the failure rate is below this with 99% confidence.
[[nodiscard]] std::string zero_failure_bound(std::size_t trials);

}  // namespace qmpc
