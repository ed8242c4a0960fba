#include "properties/audit/audit.hpp"

#include <algorithm>
#include <mutex>

#include "properties/runs/parallel.hpp"
#include "spec/error.hpp"

namespace qmpc {

bool Audit::passed() const {
  return std::ranges::all_of(rulings, &Ruling::sound) &&
         std::ranges::all_of(errata, [](const auto& entry) { return entry.second.repair_holds; });
}

Ruling rule(const Claim& claim, const std::map<std::string, Finding>& findings) {
  Ruling ruling{claim, claim.if_checks_pass, claim.reason, {}, 0, {}};
  for (const std::string& id : claim.checks) {
    const Finding& finding = findings.at(id);
    if (!ruling.evidence) ruling.evidence = finding.evidence;
    ruling.trials += finding.trials;
    ruling.idealised.insert(finding.idealised.begin(), finding.idealised.end());
    for (const Control& control : finding.controls) {
      ++ruling.controls;
      if (control.caught) {
        ++ruling.controls_caught;
      } else if (std::exchange(ruling.sound, false)) {
        ruling.verdict = Verdict::not_checked;
        ruling.reason = id + " missed its control: " + control.name;
      }
    }
    if (!finding.passed) {
      ruling.sound = false;
      ruling.verdict =
          claim.if_checks_pass == Verdict::refuted ? Verdict::not_checked : Verdict::refuted;
      ruling.reason = id + " failed: " + finding.summary;
    }
  }
  return ruling;
}

Audit run_audit(const std::vector<std::string>& only, const Effort& effort,
                const std::function<void(std::size_t, std::size_t)>& progress) {
  for (const std::string& id : only) {
    if (std::ranges::count(all_claims(), id, &Claim::id) +
            std::ranges::count(all_errata(), id, &Erratum::id) ==
        0) {
      throw InputError("unknown statement or erratum '" + id + "'; `qmpc list` shows the ids");
    }
  }
  const auto wanted = [&](const std::string& id) {
    return only.empty() || std::ranges::count(only, id) != 0;
  };
  Audit audit;
  for (const Claim& claim : all_claims()) {
    if (!wanted(claim.id)) continue;
    for (const std::string& id : claim.checks) audit.findings[id];
  }
  for (const Erratum& erratum : all_errata()) {
    if (wanted(erratum.id)) audit.errata.emplace_back(erratum, Demonstration());
  }

  std::vector<std::function<void()>> jobs;
  for (const Check& check : all_checks()) {
    if (audit.findings.contains(check.id))
      jobs.emplace_back([&] { audit.findings.at(check.id) = check.run(effort); });
  }
  ensure(jobs.size() == audit.findings.size(), "claims name checks that exist");
  for (auto& entry : audit.errata)
    jobs.emplace_back([&] { entry.second = entry.first.run(effort); });
  std::mutex reporting;
  std::size_t done = 0;
  parallel_for(jobs.size(), [&](std::size_t i) {
    jobs[i]();
    const std::scoped_lock lock(reporting);
    if (progress) progress(++done, jobs.size());
  });

  for (const Claim& claim : all_claims()) {
    if (wanted(claim.id)) audit.rulings.push_back(rule(claim, audit.findings));
  }
  return audit;
}

}  // namespace qmpc
