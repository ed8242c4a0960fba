// From findings to verdicts.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "properties/audit/audit.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

void weaken(std::optional<Evidence>& evidence, Evidence other) {
  constexpr std::array strongest_first{Evidence::proved, Evidence::exhaustive, Evidence::exact,
                                       Evidence::computed, Evidence::sampled};
  if (!evidence ||
      std::ranges::find(strongest_first, other) > std::ranges::find(strongest_first, *evidence))
    evidence = other;
}

// A part is proved only if Coq checked each theorem in this build, and the replay passed in this
// run.
void rule_by_theorems(PartRuling& ruling, const Finding& replay) {
  Part& part = ruling.part;
  for (auto& [name, statement] : part.theorems) {
    part.checked = part.checked && replay.theorems.contains(name);
    if (part.checked) statement = replay.theorems.at(name);
  }
  if (part.checked) {
    ruling.evidence = Evidence::proved;
    return;
  }
  part.theorems.clear();
  part.scope = "not proved here: " + (replay.passed && !replay.skipped
                                          ? "the build lacks a theorem, or a control was missed"
                                          : replay.summary);
}

PartRuling rule_part(const Part& part, const std::map<std::string, Finding>& findings) {
  PartRuling ruling{part};
  std::vector<std::string> scopes;
  if (!part.scope.empty()) scopes.push_back(part.scope);
  for (const Erratum& erratum : part.errata) {
    if (erratum.kind <= Kind::gap) ruling.repairs.push_back(erratum.id);
  }
  for (const auto& [id, run, alone, property] : part.checks) {
    ruling.checks.push_back(id);
    const Finding& finding = findings.at(id);
    weaken(ruling.evidence, finding.evidence);
    ruling.trials += finding.trials;
    if (!finding.scope.empty()) scopes.push_back(fmt::format("`{}` ran {}", id, finding.scope));
    ruling.part.checked = ruling.part.checked && finding.sound();
  }
  ruling.part.scope = fmt::to_string(fmt::join(scopes, ". "));
  ruling.part.checked = ruling.part.checked && !ruling.checks.empty();
  if (part.theorems.empty()) return ruling;
  const auto unsound = std::ranges::find_if(
      ruling.checks, [&](const std::string& id) { return !findings.at(id).sound(); });
  rule_by_theorems(ruling,
                   findings.at(unsound == ruling.checks.end() ? ruling.checks.at(0) : *unsound));
  return ruling;
}

void rule_by_parts(Ruling& ruling) {
  std::set<std::string> repairs;
  std::vector<std::string> missing;
  for (const PartRuling& each : ruling.parts) {
    repairs.insert(each.repairs.begin(), each.repairs.end());
    if (each.evidence) weaken(ruling.evidence, *each.evidence);
    if (!each.part.checked) missing.push_back(each.part.claim);
  }
  std::vector<std::string> sentences;
  ruling.verdict = repairs.empty() ? Verdict::holds : Verdict::holds_with_repair;
  if (!missing.empty()) ruling.verdict = Verdict::partly_checked;
  sentences.push_back(missing.empty() ? "Each part has a check, within its scope."
                                      : fmt::format("Not checked: {}.", fmt::join(missing, "; ")));
  if (!repairs.empty()) sentences.push_back(fmt::format("Repairs: {}.", fmt::join(repairs, ", ")));
  ruling.reason = fmt::to_string(fmt::join(sentences, " "));
  if (!ruling.claim.checks().empty()) return;
  ruling.verdict = Verdict::cited;
  ruling.reason = ruling.claim.parts.at(0).scope;
}

Standing standing_of(const PartRuling& each) {
  if (!each.part.checked) return Standing::unchecked;
  return each.part.theorems.empty() ? Standing::tested : Standing::proved;
}

enum class Bearing : std::uint8_t {
  nearest,  // Only parts that count as unchecked name it.
  block,    // No part names it.
  direct    // A checked part rests on it.
};

Bearing bearing_of(const std::string& id, const Claim& claim) {
  Bearing bearing = Bearing::block;
  for (const Part& part : claim.parts) {
    if (std::ranges::count(part.checks, id, &Check::id) == 0) continue;
    if (part.checked) return Bearing::direct;
    bearing = Bearing::nearest;
  }
  return bearing;
}

// What a check that is not sound makes of the verdict.
void overrule(Ruling& ruling, const std::string& id, const Finding& finding, Bearing bearing) {
  ruling.sound = false;
  ruling.reason += fmt::format(" {}.", complaint_about(id, finding));
  if (bearing == Bearing::direct && finding.failed_as(Failure::counterexample)) {
    ruling.verdict = Verdict::refuted;
    return;
  }
  const bool only_undecided = finding.failed_as(Failure::undecided) && bearing == Bearing::direct;
  if (bearing != Bearing::nearest && !only_undecided && ruling.verdict != Verdict::refuted)
    ruling.verdict = Verdict::not_checked;
}

}  // namespace

std::string complaint_about(const std::string& id, const Finding& finding) {
  if (!finding.passed) {
    return fmt::format("{} {}: {}", id,
                       finding.failure == Failure::undecided ? "could not decide" : "failed",
                       finding.summary);
  }
  const Control& missed = *std::ranges::find(finding.controls, false, &Control::caught);
  return fmt::format("{} missed its control: {}", id, missed.name);
}

Ruling rule(const Claim& claim, const std::map<std::string, Finding>& findings) {
  Ruling ruling{claim};
  for (const Part& part : claim.parts) ruling.parts.push_back(rule_part(part, findings));
  rule_by_parts(ruling);
  for (const Check& check : claim.checks()) {
    const Finding& finding = findings.at(check.id);
    const Bearing bearing = bearing_of(check.id, claim);
    if (bearing == Bearing::direct) ruling.trials += finding.trials;
    ruling.idealised.insert(finding.idealised.begin(), finding.idealised.end());
    ruling.controls += finding.controls.size();
    ruling.controls_caught +=
        static_cast<std::size_t>(std::ranges::count(finding.controls, true, &Control::caught));
    if (!finding.sound()) overrule(ruling, check.id, finding, bearing);
  }
  return ruling;
}

std::vector<std::pair<Erratum, Demonstration>> Audit::errors() const {
  auto found = errata;
  std::erase_if(found, [](const auto& each) {
    return each.first.kind != Kind::error || !each.second.confirmed;
  });
  std::ranges::sort(found, {}, [](const auto& each) { return each.first.weight; });
  return found;
}

std::vector<std::string> Audit::tested() const {
  std::vector<std::string> ids;
  for (const Ruling& ruling : rulings) {
    if (std::ranges::count(ruling.parts, Standing::tested, standing_of) > 0)
      ids.push_back(ruling.claim.id);
  }
  return ids;
}

Audit::Parts Audit::parts(Standing standing) const {
  Parts found;
  for (const Ruling& ruling : rulings) {
    for (const PartRuling& each : ruling.parts) {
      if (standing_of(each) != standing) continue;
      auto same = std::ranges::find_if(
          found, [&](const auto& other) { return other.first == each.part.claim; });
      if (same == found.end()) same = found.insert(same, {each.part.claim, {}});
      same->second.push_back(ruling.claim.id);
    }
  }
  return found;
}

std::string Audit::verdict_counts() const {
  std::vector<std::string> counts;
  for (std::size_t v = 0; v < verdict_names.size(); ++v) {
    const auto verdict = static_cast<Verdict>(v);
    const auto count = std::ranges::count(rulings, verdict, &Ruling::verdict);
    if (count == 0) continue;
    counts.push_back(fmt::format("{} {}", count, verdict_names.at(v)));
    // Nothing of these has run: formulas were worked out in floating point, at some sizes.
    const auto computed = std::ranges::count_if(rulings, [&](const Ruling& r) {
      return r.verdict == verdict && r.evidence == Evidence::computed;
    });
    if (computed > 0 && verdict <= Verdict::holds_with_repair)
      counts.back() += fmt::format(" ({} by computed bounds alone)", computed);
  }
  return fmt::to_string(fmt::join(counts, ", "));
}

std::string Audit::errata_counts() const {
  std::vector<std::string> counts;
  for (std::size_t k = 0; k < kind_names.size(); ++k) {
    const auto is_of_kind = [&](const auto& each) {
      return each.second.confirmed && each.first.kind == static_cast<Kind>(k);
    };
    if (const auto count = std::ranges::count_if(errata, is_of_kind))
      counts.push_back(fmt::format("{} {}{}", count, kind_names.at(k), count == 1 ? "" : "s"));
  }
  return fmt::to_string(fmt::join(counts, ", "));
}

}  // namespace qmpc
