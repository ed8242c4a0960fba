#include "runs/trial_counts.hpp"

#include <cmath>

#include "adversaries/rule.hpp"
#include "runs/words.hpp"

namespace qmpc {
void TestRun::add(const Conditions& c, const Deviations& deviations, const BlameLog& blames) {
  ++trials;
  count("network", name_of(c.network, network_names));
  count("parties", c.n);
  count("corrupt parties", c.corrupt.size());
  count("field", c.prime == default_prime ? "2^61-1" : std::to_string(c.prime));
  count("attacked", deviations.any() ? "yes" : "no");

  // These count the trials in which each came at least once.
  std::set<std::pair<const char*, std::string_view>> seen;
  for (const Rule& rule : rules_of(c.attack, c.seed))
    seen.emplace("acts", act_names.at(static_cast<std::size_t>(rule.act)));
  for (std::size_t k = 0; k < tactic_names.size(); ++k) {
    if (deviations.by_tactic.at(k) > 0) seen.emplace("tactics", tactic_names.at(k));
  }
  for (const Blame& blame : blames)
    seen.emplace("defences", offence_names.at(static_cast<std::size_t>(blame.offence)));
  for (const auto& [label, value] : seen) count(label, value);
}

void TestRun::add(const TestRun& later) {
  if (failed) return;
  trials += later.trials;
  undecided += later.undecided;
  failed = later.failed;
  for (const auto& [label, values] : later.cases) {
    for (const auto& [value, times] : values) cases[label][value] += times;
  }
}

std::string zero_failure_bound(std::size_t trials) {
  return fmt::format("failure rate below {:.2g} at 99% confidence",
                     1 - std::pow(0.01, 1 / static_cast<double>(trials)));
}

}  // namespace qmpc
