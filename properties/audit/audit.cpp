#include "properties/audit/audit.hpp"

#include <algorithm>

#include "impl/runtime/simulator/gather.hpp"
#include "runs/campaign.hpp"
#include "runs/formats/scenario_file.hpp"

namespace qmpc {

// How results travel between ranks. Lookup by argument sees into an inline namespace.
// The named one keeps it apart from the plain unnamed namespaces of this unit.
inline namespace between_ranks {
inline namespace {

void save(auto& archive, const Scenario& scenario) { archive(scenario_to_text(scenario)); }
void load(auto& archive, Scenario& scenario) {
  std::string text;
  archive(text);
  scenario = saved_run_from(text).scenario;
}
void serialize(auto& archive, Control& c) { archive(c.name, c.caught, c.how, c.counterexample); }
void serialize(auto& archive, Finding& f) {
  archive(f.evidence, f.passed, f.summary, f.trials, f.idealised, f.controls, f.counterexample,
          f.failure, f.scope, f.skipped, f.theorems);
}
void serialize(auto& archive, Demonstration& d) {
  archive(d.confirmed, d.as_printed, d.repair_holds, d.repaired, d.theorems);
}

}  // namespace
}  // namespace between_ranks

namespace {

Demonstration run_erratum(const Erratum& erratum, const Effort& effort) {
  try {
    return erratum.run(effort);
  } catch (const std::logic_error& error) {
    return {false, "not shown", false, error.what()};
  }
}

}  // namespace

Finding run_check(const Check& check, const Effort& effort) {
  try {
    return check.run(effort);
  } catch (const std::logic_error& error) {
    return {Evidence::computed, false, error.what()};
  } catch (const std::bad_optional_access& error) {
    return {Evidence::computed, false, error.what()};
  }
}

bool Audit::passed() const {
  return std::ranges::all_of(rulings, &Ruling::sound) &&
         std::ranges::all_of(findings, [](const auto& entry) { return entry.second.sound(); }) &&
         std::ranges::all_of(errata, [](const auto& entry) { return entry.second.sound(); });
}

std::string replay_command(const std::string& id, const Effort& effort) {
  return "./run audit --only " + id + " --seed " + std::to_string(effort.seed) +
         (effort.deep ? " --deep" : "") + (effort.hurried ? " --hurried" : "");
}

std::vector<Check> checks_for(const std::vector<std::string>& only) {
  std::vector<Check> checks = all_checks();
  if (only.empty()) return checks;
  std::set<std::string> needed(only.begin(), only.end());
  for (const Claim& claim : all_claims()) {
    if (!needed.contains(claim.id)) continue;
    for (const Check& check : claim.checks()) needed.insert(check.id);
  }
  std::erase_if(checks, [&](const Check& check) { return !needed.contains(check.id); });
  return checks;
}

Audit run_audit(const std::vector<std::string>& only, const Effort& effort, Cluster* cluster,
                const ShowProgress& progress, const ShowRuling& show) {
  for (const std::string& id : only) {
    if (std::ranges::count(all_claims(), id, &Claim::id) +
            std::ranges::count(all_errata(), id, &Erratum::id) +
            std::ranges::count(all_checks(), id, &Check::id) ==
        0) {
      throw InputError("unknown statement or erratum '" + id + "'; `qmpc list` shows the ids");
    }
  }
  const auto wanted = [&](const std::string& id) {
    return only.empty() || std::ranges::count(only, id) != 0;
  };
  std::vector<Check> checks = checks_for(only);
  Audit audit;
  std::erase_if(checks, [&](const Check& check) {
    if (check.alone) audit.findings[check.id] = run_check(check, effort);
    return check.alone;
  });
  // The checks are in the order of their statements. Of the rest the slowest kinds start first, so
  // that the cores finish together.
  const auto rest = std::ranges::find_if(checks, [](const Check& check) {
    return std::ranges::count(extension_checks(), check.id, &Check::id) > 0;
  });
  std::stable_partition(rest, checks.end(), [](const Check& check) {
    return check.id.ends_with("-samples") || check.id.ends_with("-views") ||
           check.id.ends_with("-building-outputs");
  });
  std::vector<Erratum> errata = all_errata();
  std::erase_if(errata, [&](const Erratum& erratum) { return !wanted(erratum.id); });

  auto next = all_claims().begin();
  const auto rule_on_what_is_known = [&] {
    const auto known = [&](const Check& check) { return audit.findings.contains(check.id); };
    for (; next != all_claims().end(); ++next) {
      if (!wanted(next->id)) continue;
      if (!std::ranges::all_of(next->checks(), known)) return;
      audit.rulings.push_back(rule(*next, audit.findings));
      if (show) show(audit.rulings.back(), audit);
    }
  };
  std::mutex reporting;
  std::size_t done = 0;
  using Result = std::pair<Finding, Demonstration>;
  const auto job = [&](std::size_t i) {
    Result result = i < checks.size() ? Result(run_check(checks[i], effort), {})
                                      : Result({}, run_erratum(errata[i - checks.size()], effort));
    if (cluster != nullptr) return result;
    const std::scoped_lock lock(reporting);
    if (i < checks.size()) audit.findings[checks[i].id] = result.first;
    rule_on_what_is_known();
    if (progress) progress(++done, checks.size() + errata.size());
    return result;
  };
  const auto results = run_campaign<Result>(checks.size() + errata.size(), job, cluster,
                                            cluster == nullptr ? ShowProgress() : progress);

  for (std::size_t i = 0; i < checks.size(); ++i) audit.findings[checks[i].id] = results[i].first;
  for (std::size_t i = 0; i < errata.size(); ++i)
    audit.errata.emplace_back(errata[i], results[checks.size() + i].second);
  rule_on_what_is_known();
  return audit;
}

}  // namespace qmpc
