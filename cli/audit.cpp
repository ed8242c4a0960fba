#include "properties/audit/audit.hpp"

#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "cli/report.hpp"
#include "properties/runs/names.hpp"
#include "properties/runs/scenario_file.hpp"

namespace qmpc::cli {
namespace {

std::string replay_command(const std::string& id, const Effort& effort) {
  return fmt::format("./run audit --only {} --seed {}{}", id, effort.seed,
                     effort.deep ? " --deep" : "");
}

Json check_json(const std::string& id, const Finding& finding) {
  Json json{{"id", id},
            {"passed", finding.passed},
            {"evidence", name_of(finding.evidence, evidence_names)},
            {"summary", finding.summary},
            {"trials", finding.trials},
            {"controls", Json::array()}};
  for (const Control& c : finding.controls)
    json["controls"].push_back({{"name", c.name}, {"caught", c.caught}, {"how", c.how}});
  if (finding.counterexample)
    json["counterexample"] = Json::parse(scenario_to_text(*finding.counterexample));
  return json;
}

Json audit_json(const Audit& audit, const Effort& effort) {
  Json json{{"passed", audit.passed()}, {"claims", Json::array()}, {"errata", Json::array()}};
  for (const Ruling& r : audit.rulings) {
    Json checks = Json::array();
    for (const std::string& id : r.claim.checks)
      checks.push_back(check_json(id, audit.findings.at(id)));
    json["claims"].push_back(
        {{"id", r.claim.id},
         {"statement", r.claim.statement},
         {"verdict", name_of(r.verdict, verdict_names)},
         {"reason", r.reason},
         {"evidence", r.evidence ? Json(name_of(*r.evidence, evidence_names)) : Json()},
         {"trials", r.trials},
         {"idealised", names_of(r.idealised)},
         {"controls_caught", r.controls_caught},
         {"controls", r.controls},
         {"replay", replay_command(r.claim.id, effort)},
         {"checks", checks}});
  }
  for (const auto& [erratum, shown] : audit.errata) {
    json["errata"].push_back({{"id", erratum.id},
                              {"where", erratum.where},
                              {"confirmed", shown.confirmed},
                              {"as_printed", shown.as_printed},
                              {"repaired", shown.repaired},
                              {"repair_holds", shown.repair_holds},
                              {"replay", replay_command(erratum.id, effort)}});
  }
  return json;
}

void print_checks(std::ostream& out, const Audit& audit, const Ruling& ruling) {
  for (const std::string& id : ruling.claim.checks) {
    const Finding& finding = audit.findings.at(id);
    out << fmt::format("  {} {} ({}, {} trials): {}\n", finding.passed ? "pass" : "FAIL", id,
                       name_of(finding.evidence, evidence_names), finding.trials, finding.summary);
    for (const Control& c : finding.controls) {
      out << fmt::format("       {} {}{}{}\n", c.caught ? "caught" : "MISSED", c.name,
                         c.how.empty() ? "" : ": ", c.how);
    }
  }
}

void print_rulings(std::ostream& out, const Audit& audit, bool in_full) {
  constexpr std::string_view columns = "{:<12}{:<18}{:<11}{:>8}  {}\n";
  if (!audit.rulings.empty())
    out << fmt::format(columns, "statement", "verdict", "evidence", "controls", "");
  std::vector<std::string> unchecked;
  for (const Ruling& r : audit.rulings) {
    if (!in_full && r.sound && r.verdict == Verdict::not_checked) {
      unchecked.push_back(r.claim.id);
      continue;
    }
    out << fmt::format(columns, r.claim.id, name_of(r.verdict, verdict_names),
                       r.evidence ? name_of(*r.evidence, evidence_names) : "",
                       r.controls == 0 ? "" : fmt::format("{}/{}", r.controls_caught, r.controls),
                       r.claim.statement);
    if (in_full || !r.sound) out << "  " << r.reason << '\n';
    if (in_full) print_checks(out, audit, r);
  }
  if (!unchecked.empty()) out << wrapped("not-checked", unchecked);
}

void print_errata(std::ostream& out, const Audit& audit, bool in_full) {
  std::vector<std::string> confirmed;
  for (const auto& [erratum, shown] : audit.errata) {
    if (!in_full && shown.confirmed && shown.repair_holds) {
      confirmed.push_back(erratum.id);
      continue;
    }
    out << fmt::format("{} ({}): {}\n  as printed: {}\n  {}: {}\n", erratum.id, erratum.where,
                       shown.confirmed ? "confirmed" : "refuted", shown.as_printed,
                       shown.repair_holds ? "repaired" : "THE REPAIR FAILS", shown.repaired);
  }
  if (!confirmed.empty())
    out << "\nErrata confirmed, each with a repair that holds:\n" << wrapped("", confirmed);
}

}  // namespace

bool audit(const Options& options, const Console& console) {
  const Effort effort{options.seed, options.deep};
  const Audit result = [&] {
    Progress progress(console.err);
    return run_audit(options.only, effort, [&](std::size_t done, std::size_t all) {
      progress.show(fmt::format("{} of {} checks", done, all));
    });
  }();
  if (options.json) {
    console.out << audit_json(result, effort).dump() << '\n';
    return result.passed();
  }
  print_rulings(console.out, result, !options.only.empty());
  print_errata(console.out, result, !options.only.empty());
  Idealised idealised;
  for (const Ruling& ruling : result.rulings)
    idealised.insert(ruling.idealised.begin(), ruling.idealised.end());
  console.out << fmt::format(
      "\n{} Idealised in some checks: {}.{}\n",
      result.passed() ? "Every check passed and every control was caught." : "A CHECK FAILED.",
      abridged(names_of(idealised)),
      options.only.empty() ? "\nFor scope and evidence: audit --only ID" : "");
  return result.passed();
}

}  // namespace qmpc::cli
