#pragma once

#include "cli/html/plots.hpp"
#include "properties/audit/audit.hpp"

namespace qmpc::cli {

// The audit as one page that loads nothing and runs no script.
[[nodiscard]] std::string audit_page(const Audit& audit, const Effort& effort,
                                     const std::vector<Plot>& plots);

}  // namespace qmpc::cli
