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

// A broken protocol may well break an invariant. That fails its check, and spares the others.
Finding run_check(const Check& check, const Effort& effort) {
  try {
    return check.run(effort);
  } catch (const std::logic_error& error) {
    return {Evidence::computed, false, error.what()};
  } catch (const std::bad_optional_access& error) {
    return {Evidence::computed, false, error.what()};
  }
}

Demonstration run_erratum(const Erratum& erratum, const Effort& effort) {
  try {
    return erratum.run(effort);
  } catch (const std::logic_error& error) {
    return {false, "not shown", false, error.what()};
  }
}

}  // namespace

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
                const ShowProgress& progress) {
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
  // The slowest kinds start first, so that the cores finish together.
  std::ranges::stable_partition(checks, [](const Check& check) {
    return check.id.ends_with("-samples") || check.id.ends_with("-views") ||
           check.id.ends_with("-building-outputs");
  });
  std::vector<Erratum> errata = all_errata();
  std::erase_if(errata, [&](const Erratum& erratum) { return !wanted(erratum.id); });

  using Result = std::pair<Finding, Demonstration>;
  const auto job = [&](std::size_t i) {
    return i < errata.size() ? Result({}, run_erratum(errata[i], effort))
                             : Result(run_check(checks[i - errata.size()], effort), {});
  };
  const auto results = run_campaign<Result>(checks.size() + errata.size(), job, cluster, progress);

  for (std::size_t i = 0; i < checks.size(); ++i)
    audit.findings[checks[i].id] = results[errata.size() + i].first;
  for (std::size_t i = 0; i < errata.size(); ++i)
    audit.errata.emplace_back(errata[i], results[i].second);
  for (const Claim& claim : all_claims()) {
    if (wanted(claim.id)) audit.rulings.push_back(rule(claim, audit.findings));
  }
  return audit;
}

}  // namespace qmpc
