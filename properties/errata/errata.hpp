#pragma once

#include "properties/audit/finding.hpp"

// Each erratum runs the passage as printed and as repaired; docs/errata.md tells them in prose.
namespace qmpc {

[[nodiscard]] std::vector<Erratum> mpc_errata();
[[nodiscard]] std::vector<Erratum> async_errata();
[[nodiscard]] std::vector<Erratum> cost_errata();
[[nodiscard]] std::vector<Erratum> count_errata();
[[nodiscard]] std::vector<Erratum> election_errata();

}  // namespace qmpc
