#pragma once

#include "properties/audit/finding.hpp"

namespace qmpc {

enum class Verdict : std::uint8_t { holds, holds_with_repair, refuted, cited, not_checked };
inline constexpr std::array<std::string_view, 5> verdict_names{"holds", "holds-with-repair",
                                                               "refuted", "cited", "not-checked"};

// A numbered statement of the paper.
struct Claim {
  std::string id;
  std::string statement;
  // The first check is the one that bears on the statement most directly, and names the evidence.
  std::vector<std::string> checks{};
  Verdict if_checks_pass = Verdict::not_checked;
  std::string reason{};  // Its repairs and its limits.
};

[[nodiscard]] const std::vector<Claim>& all_claims();
[[nodiscard]] const std::vector<Check>& all_checks();
[[nodiscard]] const std::vector<Erratum>& all_errata();

}  // namespace qmpc
