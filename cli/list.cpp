#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/report.hpp"
#include "impl/circuits/builtins.hpp"

namespace qmpc::cli {

bool list(const Options& options, const Console& console) {
  Report report;
  std::string label = "adversaries";
  for (const NamedAttack& attack : named_attacks()) {
    report["adversaries"].push_back(attack.name);
    report.row(std::exchange(label, ""), fmt::format("{:<17}{}", attack.name, attack.summary));
  }
  report["circuits"] = builtin_names;
  report.row("circuits", fmt::to_string(fmt::join(builtin_names, " ")));
  report["claims"] = Json::array();
  report.print(console.out, options.json);
  return true;
}

}  // namespace qmpc::cli
