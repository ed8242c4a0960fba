
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/html/page.hpp"
#include "cli/progress.hpp"
#include "cli/report.hpp"
#include "runs/formats/files.hpp"
#include "runs/formats/scenario_file.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {
namespace {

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
    for (const auto& [id, run, alone] : r.claim.checks)
      checks.push_back(check_json(id, audit.findings.at(id)));
    Json parts = Json::array();
    for (const auto& [part, ids, repairs, evidence] : r.parts) {
      parts.push_back({{"claim", part.claim},
                       {"checked", part.checked},
                       {"checks", ids},
                       {"scope", part.scope},
                       {"repairs", repairs},
                       {"evidence", evidence ? Json(name_of(*evidence, evidence_names)) : Json()}});
    }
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
         {"parts", parts},
         {"checks", checks}});
  }
  json["checks"] = Json::array();
  for (const auto& [id, finding] : audit.findings)
    json["checks"].push_back(check_json(id, finding));
  for (const auto& [erratum, shown] : audit.errata) {
    json["errata"].push_back({{"id", erratum.id},
                              {"kind", name_of(erratum.kind, kind_names)},
                              {"where", erratum.where},
                              {"confirmed", shown.confirmed},
                              {"as_printed", shown.as_printed},
                              {"repaired", shown.repaired},
                              {"repair_holds", shown.repair_holds},
                              {"replay", replay_command(erratum.id, effort)}});
  }
  return json;
}

void print_check(std::ostream& out, const std::string& id, const Finding& finding) {
  out << fmt::format("  {} {} ({}, {} trials): {}\n", finding.passed ? "pass" : "FAIL", id,
                     name_of(finding.evidence, evidence_names), finding.trials, finding.summary);
  for (const Control& c : finding.controls) {
    out << fmt::format("       {} {}{}{}\n", c.caught ? "caught" : "MISSED", c.name,
                       c.how.empty() ? "" : ": ", c.how);
  }
}

void print_part(std::ostream& out, const PartRuling& each) {
  out << fmt::format("  [{}] {}\n      {}\n", each.part.checked ? 'x' : ' ', each.part.claim,
                     each.part.scope);
  if (!each.checks.empty())
    out << fmt::format("      {}: {}\n", each.part.checked ? "checks" : "nearest checks",
                       fmt::join(each.checks, ", "));
  if (!each.repairs.empty())
    out << fmt::format("      repairs: {}\n", fmt::join(each.repairs, ", "));
}

void print_findings(std::ostream& out, const Audit& audit) {
  out << fmt::format("Statements: {}.\nErrata: {}.\n\nErrors in the paper, each with a repair\n",
                     audit.verdict_counts(), audit.errata_counts());
  for (const auto& [erratum, shown] : audit.errors())
    out << fmt::format("  {} ({}): {}; {}\n", erratum.id, erratum.where, erratum.headline,
                       shown.as_printed);
  out << "\nNot checked\n";
  for (const auto& [claim, statements] : audit.unchecked())
    out << fmt::format("  {}: {}\n", fmt::join(statements, ", "), claim);
  out << '\n';
}

void print_rulings(std::ostream& out, const Audit& audit, bool in_full) {
  constexpr std::string_view columns = "{:<12}{:<18}{:<11}{:>8}  {}\n";
  if (!audit.rulings.empty())
    out << fmt::format(columns, "statement", "verdict", "evidence", "controls", "");
  for (const Ruling& r : audit.rulings) {
    out << fmt::format(columns, r.claim.id, name_of(r.verdict, verdict_names),
                       r.evidence ? name_of(*r.evidence, evidence_names) : "",
                       r.controls == 0 ? "" : fmt::format("{}/{}", r.controls_caught, r.controls),
                       r.claim.statement);
    if (!r.sound) out << "  " << r.reason << '\n';
    if (!in_full) continue;
    for (const PartRuling& each : r.parts) print_part(out, each);
    for (const auto& [id, run, alone] : r.claim.checks) print_check(out, id, audit.findings.at(id));
  }
}

void print_errata(std::ostream& out, const Audit& audit, bool in_full) {
  std::map<Kind, std::vector<std::string>> confirmed;
  for (const auto& [erratum, shown] : audit.errata) {
    if (!in_full && shown.confirmed && shown.repair_holds) {
      confirmed[erratum.kind].push_back(erratum.id);
      continue;
    }
    out << fmt::format("{} ({}; {}): {}\n  as printed: {}\n  {}: {}\n", erratum.id,
                       name_of(erratum.kind, kind_names), erratum.where,
                       shown.confirmed ? "confirmed" : "refuted", shown.as_printed,
                       shown.repair_holds ? "repaired" : "THE REPAIR FAILS", shown.repaired);
  }
  if (!confirmed.empty()) out << '\n';
  for (const auto& [kind, ids] : confirmed) out << wrapped(name_of(kind, kind_names) + "s", ids);
}

void print_audit(std::ostream& out, const Audit& audit, const std::vector<std::string>& only) {
  if (only.empty()) print_findings(out, audit);
  print_rulings(out, audit, !only.empty());
  Idealised idealised;
  for (const auto& [id, finding] : audit.findings) {
    if (std::ranges::count(only, id) != 0) print_check(out, id, finding);
    idealised.insert(finding.idealised.begin(), finding.idealised.end());
  }
  print_errata(out, audit, !only.empty());
  out << fmt::format(
      "\n{} Idealised in some checks: {}.{}\n",
      audit.passed() ? "Every check passed and every control was caught." : "A CHECK FAILED.",
      abridged(names_of(idealised)),
      only.empty() ? "\nFor scope and evidence: audit --only ID, or audit --html FILE" : "");
}

void save_counterexamples(const Audit& audit, const std::string& folder, std::ostream& err) {
  for (const auto& [id, finding] : audit.findings) {
    if (!finding.counterexample) continue;
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    const std::string path = fmt::format("{}/{}.json", folder, id);
    write_file(path, record(*finding.counterexample));
    err << fmt::format("qmpc: {} failed; to repeat its run: ./run replay {}\n", id, path);
  }
}

}  // namespace

bool audit(const Options& options, const Console& console) {
  const Effort effort{options.seed, options.deep, options.hurried};
  // What can go wrong with the page does so before the long part.
  const bool writes_page = options.html && console.leads();
  if (writes_page) check_writable(*options.html);
  const std::vector<Plot> plots = writes_page ? draw_plots(options.seed) : std::vector<Plot>();
  const Audit result = [&] {
    Progress progress(console.err);
    return run_audit(options.only, effort, console.cluster, progress.counting("checks"));
  }();
  if (options.json) {
    console.out << audit_json(result, effort).dump() << '\n';
  } else {
    print_audit(console.out, result, options.only);
  }
  if (writes_page) write_file(*options.html, audit_page(result, effort, plots));
  if (console.leads()) save_counterexamples(result, options.failures, console.err);
  return result.passed();
}

}  // namespace qmpc::cli
