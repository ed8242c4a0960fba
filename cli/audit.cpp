
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/common/report.hpp"
#include "cli/html/page.hpp"
#include "cli/progress.hpp"
#include "runs/formats/files.hpp"
#include "runs/formats/scenario_file.hpp"
#include "runs/trials/subjects.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {
namespace {

Json check_json(const std::string& id, const Finding& finding, const Effort& effort) {
  Json json{{"id", id},
            {"passed", finding.passed},
            {"skipped", finding.skipped},
            {"evidence", name_of(finding.evidence, evidence_names)},
            {"summary", finding.summary},
            {"trials", finding.trials},
            {"failure", finding.passed ? Json() : Json(name_of(finding.failure, failure_names))},
            {"extension", std::ranges::count(extension_checks(), id, &Check::id) > 0},
            {"replay", replay_command(id, effort)},
            {"controls", Json::array()}};
  for (const Control& c : finding.controls)
    json["controls"].push_back({{"name", c.name}, {"caught", c.caught}, {"how", c.how}});
  if (finding.counterexample)
    json["counterexample"] = Json::parse(scenario_to_text(*finding.counterexample));
  return json;
}

Json theorems_json(const std::map<std::string, std::string>& theorems) {
  Json json = Json::array();
  for (const auto& [name, statement] : theorems)
    json.push_back({{"name", name}, {"statement", statement}});
  return json;
}

Json audit_json(const Audit& audit, const Effort& effort) {
  Json json{{"passed", audit.passed()}, {"claims", Json::array()}, {"errata", Json::array()}};
  for (const Ruling& r : audit.rulings) {
    Json checks = Json::array();
    for (const auto& [id, run, alone, property] : r.claim.checks())
      checks.push_back(check_json(id, audit.findings.at(id), effort));
    Json parts = Json::array();
    for (const auto& [part, ids, repairs, evidence, trials] : r.parts) {
      parts.push_back({{"claim", part.claim},
                       {"theorems", theorems_json(part.theorems)},
                       {"cites", part.cites},
                       {"checked", part.checked},
                       {"checks", ids},
                       {"scope", part.scope},
                       {"repairs", repairs},
                       {"trials", trials},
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
    json["checks"].push_back(check_json(id, finding, effort));
  for (const auto& [erratum, shown] : audit.errata) {
    json["errata"].push_back({{"id", erratum.id},
                              {"kind", name_of(erratum.kind, kind_names)},
                              {"where", erratum.where},
                              {"confirmed", shown.confirmed},
                              {"as_printed", shown.as_printed},
                              {"theorems", theorems_json(shown.theorems)},
                              {"repaired", shown.repaired},
                              {"repair_holds", shown.repair_holds},
                              {"replay", replay_command(erratum.id, effort)}});
  }
  return json;
}

void print_check(std::ostream& out, const std::string& id, const Finding& finding) {
  if (finding.skipped) {
    out << fmt::format("  skip {}: {}\n", id, finding.summary);
    return;
  }
  const char* const failed = finding.failure == Failure::undecided ? "UNDECIDED" : "FAIL";
  out << fmt::format("  {} {} ({}, {} trials): {}\n", finding.passed ? "pass" : failed, id,
                     name_of(finding.evidence, evidence_names), finding.trials, finding.summary);
  for (const Control& c : finding.controls) {
    out << fmt::format("       {} {}{}{}\n", c.caught ? "caught" : "MISSED", c.name,
                       c.how.empty() ? "" : ": ", c.how);
  }
}

void print_part(std::ostream& out, const PartRuling& each) {
  out << fmt::format("  [{}] {}\n      {}\n", each.part.checked ? 'x' : ' ', each.part.claim,
                     each.part.scope);
  for (const auto& [name, statement] : each.part.theorems)
    out << fmt::format("      proved, as {}: {}\n", name, statement);
  for (const std::string& result : each.part.cites) out << fmt::format("      cites: {}\n", result);
  if (!each.checks.empty())
    out << fmt::format("      {}: {} ({} trials)\n",
                       each.part.checked ? "checks" : "nearest checks",
                       fmt::join(each.checks, ", "), each.trials);
  if (!each.repairs.empty())
    out << fmt::format("      repairs: {}\n", fmt::join(each.repairs, ", "));
}

void print_findings(std::ostream& out, const Audit& audit) {
  const auto print_parts = [&](const Audit::Parts& parts) {
    for (const auto& [claim, statements] : parts)
      out << fmt::format("  {}: {}\n", fmt::join(statements, ", "), claim);
  };
  out << "\nProved in Coq, of a model that the code was replayed on\n";
  const Audit::Parts proved = audit.parts(Standing::proved);
  print_parts(proved);
  for (const auto& [erratum, shown] : audit.errata) {
    if (!shown.theorems.empty())
      out << fmt::format("  {}: the passage fails as printed\n", erratum.id);
  }
  if (proved.empty()) out << "  nothing: the proofs were not checked, or the replay failed\n";
  out << "\nTested, and not proved in Coq\n" << wrapped("  parts of", audit.tested());
  out << "\nNot checked\n";
  print_parts(audit.parts(Standing::unchecked));
  out << fmt::format("\nStatements: {}.\nErrata: {}.\n\nErrors in the paper, each with a repair\n",
                     audit.verdict_counts(), audit.errata_counts());
  for (const auto& [erratum, shown] : audit.errors())
    out << fmt::format("  {} ({}): {}; {}\n", erratum.id, erratum.where, erratum.headline,
                       shown.as_printed);
}

// The audit has the rulings up to this one.
void print_ruling(std::ostream& out, const Ruling& r, const Audit& audit, bool in_full) {
  constexpr std::string_view columns = "{:<12}{:<18}{:<11}{:>8}  {}\n";
  if (audit.rulings.size() == 1)
    out << fmt::format(columns, "statement", "verdict", "evidence", "controls", "");
  out << fmt::format(columns, r.claim.id, name_of(r.verdict, verdict_names),
                     r.evidence ? name_of(*r.evidence, evidence_names) : "",
                     r.controls == 0 ? "" : fmt::format("{}/{}", r.controls_caught, r.controls),
                     r.claim.statement);
  if (!r.sound) out << "  " << r.reason << '\n';
  if (!in_full) return;
  for (const PartRuling& each : r.parts) print_part(out, each);
  for (const Check& check : r.claim.checks())
    print_check(out, check.id, audit.findings.at(check.id));
}

void print_errata(std::ostream& out, const Audit& audit, bool in_full) {
  std::map<Kind, std::vector<std::string>> confirmed;
  for (const auto& [erratum, shown] : audit.errata) {
    if (!in_full && shown.sound()) {
      confirmed[erratum.kind].push_back(erratum.id);
      continue;
    }
    out << fmt::format("{} ({}; {}): {}\n  as printed: {}\n  {}: {}\n", erratum.id,
                       name_of(erratum.kind, kind_names), erratum.where,
                       shown.confirmed ? "confirmed" : "NOT CONFIRMED", shown.as_printed,
                       shown.repair_holds ? "repaired" : "THE REPAIR FAILS", shown.repaired);
    for (const auto& [name, statement] : shown.theorems)
      out << fmt::format("  proved to fail, as {}: {}\n", name, statement);
  }
  if (!confirmed.empty()) out << '\n';
  for (const auto& [kind, ids] : confirmed) out << wrapped(name_of(kind, kind_names) + "s", ids);
}

void print_extensions(std::ostream& out, const Audit& audit) {
  const auto sound = std::ranges::count_if(
      extension_checks(), [&](const Check& check) { return audit.findings.at(check.id).sound(); });
  out << fmt::format(
      "\nBeyond the paper, and so with no bearing on a verdict: {} of {} checks pass.\n", sound,
      extension_checks().size());
  for (const Check& check : extension_checks()) {
    const Finding& finding = audit.findings.at(check.id);
    if (!finding.sound()) print_check(out, check.id, finding);
  }
}

void print_audit(std::ostream& out, const Audit& audit, const std::vector<std::string>& only) {
  if (only.empty()) print_findings(out, audit);
  if (only.empty()) print_extensions(out, audit);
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

// Most checks judge a run by more than its outputs and views, which is all that a replay does.
bool fails_in_replay(const Scenario& scenario) {
  try {
    return scenario.views || !check(scenario).faults.empty();
  } catch (const std::exception&) {
    return true;
  }
}

void report_failures(const Audit& audit, const Effort& effort, const std::string& folder,
                     std::ostream& err) {
  for (const auto& [erratum, shown] : audit.errata) {
    if (shown.sound()) continue;
    err << fmt::format("qmpc: {} {}: {}\n  to see it again: {}\n", erratum.id,
                       shown.confirmed ? "is not repaired" : "is not confirmed",
                       shown.confirmed ? shown.repaired : shown.as_printed,
                       replay_command(erratum.id, effort));
  }
  for (const auto& [id, finding] : audit.findings) {
    if (finding.sound()) continue;
    err << fmt::format("qmpc: {}\n  to see it again: {}\n", complaint_about(id, finding),
                       replay_command(id, effort));
    if (!finding.counterexample) continue;
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    const std::string path = fmt::format("{}/{}.json", folder, id);
    write_file(path, record(*finding.counterexample));
    const bool on_model = !finding.theorems.empty();
    err << (on_model || fails_in_replay(*finding.counterexample)
                ? "  or by itself: ./run replay "
                : "  the scenario that it judged is in ")
        << printable(quoted_path(path)) << (on_model ? " --model\n" : "\n");
  }
}

}  // namespace

bool audit(const Options& options, const Console& console) {
  const Effort effort{options.seed, options.deep, options.hurried, options.html.has_value(),
                      !options.no_proofs};
  // What can go wrong with the page does so before the long part.
  const bool writes_page = options.html && console.leads();
  if (writes_page) check_writable(*options.html);
  const std::vector<Plot> plots = writes_page ? draw_plots(options.seed) : std::vector<Plot>();
  const Audit result = [&] {
    Progress progress(console.err);
    const auto print = [&](const Ruling& ruling, const Audit& so_far) {
      if (options.json) return;
      progress.clear();
      print_ruling(console.out, ruling, so_far, !options.only.empty());
      console.out.flush();
    };
    return run_audit(options.only, effort, console.cluster, progress.counting("checks"), print);
  }();
  if (options.json) {
    console.out << audit_json(result, effort).dump() << '\n';
  } else {
    print_audit(console.out, result, options.only);
  }
  if (writes_page) write_file(*options.html, audit_page(result, effort, plots));
  if (console.leads()) report_failures(result, effort, options.failures, console.err);
  return result.passed();
}

}  // namespace qmpc::cli
