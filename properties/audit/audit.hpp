#pragma once

#include <map>

#include "properties/engine/statement.hpp"
#include "runs/parallel.hpp"

namespace qmpc {

// The paper's statements in order, and the checks and errata that they bring.
[[nodiscard]] const std::vector<Claim>& all_claims();
// The checks of what the paper does not have. They bear on no verdict, but can fail the audit.
[[nodiscard]] const std::vector<Check>& extension_checks();
[[nodiscard]] std::vector<Check> all_checks();
[[nodiscard]] std::vector<Erratum> all_errata();

enum class Verdict : std::uint8_t {
  holds,
  holds_with_repair,
  partly_checked,
  refuted,
  cited,
  not_checked
};
inline constexpr std::array<std::string_view, 6> verdict_names{
    "holds", "holds-with-repair", "partly-checked", "refuted", "cited", "not-checked"};

struct PartRuling {
  // As this run leaves it: with the scopes of its checks, and unchecked if one of them is not
  // sound.
  Part part;
  std::vector<std::string> checks{};
  std::vector<std::string> repairs{};
  std::optional<Evidence> evidence{};  // The weakest of its checks.
  std::size_t trials = 0;
};

struct Ruling {
  Claim claim;
  std::vector<PartRuling> parts{};
  Verdict verdict = Verdict::not_checked;
  std::string reason{};
  std::optional<Evidence> evidence{};  // The weakest of its parts.
  std::size_t trials = 0;              // Of the checks that its checked parts rest on.
  Idealised idealised{};
  std::size_t controls = 0;
  std::size_t controls_caught = 0;
  bool sound = true;  // Every check passed and every control was caught.
};

// Of a part. One is tested if it has sound checks, and no theorem of Coq.
enum class Standing : std::uint8_t { proved, tested, unchecked };

struct Audit {
  std::vector<Ruling> rulings;
  std::vector<std::pair<Erratum, Demonstration>> errata;
  std::map<std::string, Finding> findings;  // By check.

  // A confirmed erratum is a result, and one that is not confirmed is a failure.
  [[nodiscard]] bool passed() const;
  // The confirmed errors, from the one that matters most.
  [[nodiscard]] std::vector<std::pair<Erratum, Demonstration>> errors() const;
  // Each such part, with the statements that say it.
  using Parts = std::vector<std::pair<std::string, std::vector<std::string>>>;
  [[nodiscard]] Parts parts(Standing standing) const;
  // The statements that have a tested part.
  [[nodiscard]] std::vector<std::string> tested() const;
  // Such as "3 holds, 2 cited", and "1 error, 4 gaps".
  [[nodiscard]] std::string verdict_counts() const;
  [[nodiscard]] std::string errata_counts() const;
};

// The command that runs one statement, erratum or check again.
[[nodiscard]] std::string replay_command(const std::string& id, const Effort& effort);

// Why a finding is not sound, in one line.
[[nodiscard]] std::string complaint_about(const std::string& id, const Finding& finding);

// The verdict that these findings support.
[[nodiscard]] Ruling rule(const Claim& claim, const std::map<std::string, Finding>& findings);

// The named checks and those of the named claims. With no name all, the extensions' included.
[[nodiscard]] std::vector<Check> checks_for(const std::vector<std::string>& only);

// A broken protocol may well break an invariant. That fails its check, and spares the others.
[[nodiscard]] Finding run_check(const Check& check, const Effort& effort);

// Gets each ruling in the paper's order, as soon as it and those before it are known, with the
// findings so far. On a cluster they are all known at the end.
using ShowRuling = std::function<void(const Ruling&, const Audit&)>;

// Runs the named claims, errata and checks, or all if none is named. Each check runs once, on some
// core or rank, and its result does not depend on which. Throws InputError for a bad id.
[[nodiscard]] Audit run_audit(const std::vector<std::string>& only, const Effort& effort,
                              Cluster* cluster = nullptr, const ShowProgress& progress = {},
                              const ShowRuling& show = {});

}  // namespace qmpc
