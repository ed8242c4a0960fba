#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "cli/common/report.hpp"
#include "impl/runtime/circuits/builtins.hpp"
#include "properties/audit/audit.hpp"
#include "runs/trials/subjects.hpp"

namespace qmpc::cli {

bool list(const Options& options, const Console& console) {
  console.ignore(options, {"--seed"}, "the list has no randomness");
  Report report;
  std::string label = "adversaries";
  for (const NamedAttack& attack : named_attacks()) {
    report["adversaries"].push_back(attack.name);
    report.row(std::exchange(label, ""), fmt::format("{:<17}{}", attack.name, attack.summary));
  }
  report["circuits"] = builtin_names;
  report.row("circuits", fmt::to_string(fmt::join(builtin_names, " ")));
  report["protocols"] = subject_names();
  report.rows("protocols", subject_names());
  std::vector<std::string> claims;
  std::vector<std::string> errata;
  for (const Claim& claim : all_claims()) claims.push_back(claim.id);
  for (const Erratum& erratum : all_errata()) errata.push_back(erratum.id);
  std::vector<std::string> checks;
  for (const Check& check : all_checks()) checks.push_back(check.id);
  report["claims"] = claims;
  report["errata"] = errata;
  report["checks"] = checks;
  report.rows("claims", claims);
  report.rows("errata", errata);
  report.rows("checks", checks);
  report.print(console.out, options.json);
  return true;
}

}  // namespace qmpc::cli
