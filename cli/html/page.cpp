#include "cli/html/page.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/common/markup.hpp"
#include "cli/common/report.hpp"
#include "cli/html/sources.hpp"
#include "runs/formats/scenario_file.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {

namespace {

// Every text passes through `escaped`; the parameters named `html` are markup already.
std::string mark(std::string_view word) {
  return fmt::format(R"(<span class="mark {0}">{0}</span>)", escaped(word));
}
std::string code(std::string_view text) { return "<code>" + escaped(text) + "</code>"; }
std::string link_to(std::string_view id) {
  return fmt::format(R"(<a href="#{0}">{0}</a>)", escaped(id));
}

std::string links_to(const std::vector<std::string>& ids) {
  std::vector<std::string> links;
  std::ranges::transform(ids, std::back_inserter(links), link_to);
  return fmt::to_string(fmt::join(links, ", "));
}

std::string entry(std::string_view label, const std::string& html) {
  return html.empty() ? "" : fmt::format("<dt>{}</dt><dd>{}</dd>\n", escaped(label), html);
}

std::string section(std::string_view id, const std::string& heading_html,
                    const std::string& entries_html) {
  return fmt::format("<section id=\"{0}\"><h3>{0} {1}</h3><dl>\n{2}</dl></section>\n", escaped(id),
                     heading_html, entries_html);
}

std::string download(const std::string& name, const Scenario& scenario) {
  const std::string file = name + ".json";
  return fmt::format(R"(<a download="{0}" href="{1}">{0}</a>, for {2})", escaped(file),
                     json_data_url(record(scenario)), code("./run replay " + file + " --trace"));
}

class Page {
 public:
  Page(const Audit& audit, const Effort& effort) : audit_(&audit), effort_(effort) {}

  [[nodiscard]] std::string findings() const {
    std::string html;
    if (!audit_->rulings.empty()) html += "<p>Statements: " + audit_->verdict_counts() + ".</p>\n";
    if (!audit_->errata.empty()) html += "<p>Errata: " + audit_->errata_counts() + ".</p>\n";
    std::string errors;
    for (const auto& [erratum, shown] : audit_->errors()) {
      errors += fmt::format("<li><b>{}</b> ({}, {}): {}</li>\n", escaped(erratum.headline),
                            escaped(erratum.where), link_to(erratum.id), escaped(shown.as_printed));
    }
    if (!errors.empty())
      html += "<h3>Errors in the paper, each with a repair</h3>\n<ol>" + errors + "</ol>\n";
    if (audit_->rulings.empty()) return html;
    const auto listed = [](const Audit::Parts& parts) {
      std::string items;
      for (const auto& [claim, statements] : parts)
        items += fmt::format("<li>{}: {}</li>\n", links_to(statements), escaped(claim));
      return items.empty() ? "<p>Nothing.</p>\n" : "<ul class=\"missing\">" + items + "</ul>\n";
    };
    return "<h3>Proved in Coq, of a model that the code was replayed on</h3>\n" +
           listed(audit_->parts(Standing::proved)) + "<h3>Tested, and not proved in Coq</h3>\n<p>" +
           (audit_->tested().empty() ? "Nothing" : "Parts of " + links_to(audit_->tested())) +
           ".</p>\n<h3>Not checked</h3>\n" + listed(audit_->parts(Standing::unchecked)) + html;
  }

  [[nodiscard]] std::string verdicts() const {
    std::string rows;
    for (const Ruling& r : audit_->rulings) {
      rows += fmt::format(
          "<tr><td>{}</td><td>{}</td><td>{}</td><td>{}</td><td>{}</td></tr>\n", link_to(r.claim.id),
          escaped(r.claim.statement), mark(name_of(r.verdict, verdict_names)),
          r.evidence ? name_of(*r.evidence, evidence_names) : "",
          r.controls == 0 ? "" : fmt::format("{} of {}", r.controls_caught, r.controls));
    }
    return "<div "
           "class=\"wide\"><table>\n<tr><th>Id</th><th>Statement</th><th>Verdict</th><th>Evidence</"
           "th>"
           "<th>Controls</th></tr>\n" +
           rows + "</table></div>\n";
  }

  std::string statements() {
    std::string html;
    for (const Ruling& r : audit_->rulings) {
      std::string entries = entry("Statement", escaped(r.claim.statement)) +
                            entry("Failure", r.sound ? "" : escaped(r.reason)) +
                            entry("Parts", parts(r));
      std::vector<std::string> checks;
      checks.reserve(r.claim.checks().size());
      for (const auto& [id, run, alone, property] : r.claim.checks())
        checks.push_back(link_to(id) +
                         (audit_->findings.at(id).sound() ? "" : " " + mark("failed")));
      entries += entry("All checks", fmt::to_string(fmt::join(checks, ", ")));
      const auto columns = mapped_files(r.claim.id);
      for (std::size_t k = 0; k < columns.size(); ++k) {
        std::vector<std::string> links;
        for (const std::string& path : columns[k]) links.push_back(source_link({path}));
        entries += entry(std::array{"Spec", "Protocol", "Properties"}.at(k),
                         fmt::to_string(fmt::join(links, ", ")));
      }
      html += section(r.claim.id, mark(name_of(r.verdict, verdict_names)),
                      entries + replay(r.claim.id));
    }
    return html;
  }

  std::string errata() {
    std::string html;
    for (const auto& [erratum, shown] : audit_->errata) {
      auto prose = erratum_prose(erratum.id);
      std::string proved;
      for (const auto& [name, statement] : shown.theorems)
        proved += entry("Proved", fmt::format("{}: <code>{}</code>", name, escaped(statement)));
      html += section(erratum.id,
                      mark(name_of(erratum.kind, kind_names)) +
                          (shown.confirmed ? "" : " " + mark("unconfirmed")),
                      entry("Where", escaped(erratum.where)) +
                          entry("Printed", from_markdown(prose["Printed"])) +
                          entry("Finding", from_markdown(prose["Finding"])) +
                          entry("As run", escaped(shown.as_printed)) + proved +
                          entry("Repair", from_markdown(prose["Repair"])) +
                          entry("With the repair", mark(shown.repair_holds ? "passed" : "failed") +
                                                       " " + escaped(shown.repaired)) +
                          defined_at(erratum.id) + replay(erratum.id));
    }
    return html;
  }

  std::string checks() {
    std::string html;
    for (const auto& [id, finding] : audit_->findings) {
      std::string controls;
      for (const Control& c : finding.controls) {
        controls += fmt::format(
            "<li>{} {}{}{}</li>", mark(c.caught ? "caught" : "missed"), escaped(c.name),
            c.how.empty() ? "" : ": " + escaped(c.how),
            c.counterexample ? "; shrunk to " + download(id + "-control", *c.counterexample) : "");
      }
      html +=
          section(id, mark(finding.passed ? "passed" : "failed"),
                  entry("Found", escaped(finding.summary)) +
                      entry("Bears on", std::ranges::count(extension_checks(), id, &Check::id) > 0
                                            ? "no verdict: it goes beyond the paper"
                                            : "") +
                      entry("Counterexample",
                            finding.counterexample ? download(id, *finding.counterexample) : "") +
                      entry("Evidence",
                            fmt::format("{}, {} trials", name_of(finding.evidence, evidence_names),
                                        finding.trials)) +
                      entry("Idealised", abridged(names_of(finding.idealised))) +
                      entry("Controls", "<ul>" + controls + "</ul>") + defined_at(id) + replay(id));
    }
    return html;
  }

  // The rows of one table of the map, with a link to each file.
  std::string mapped(std::string_view heading) {
    std::string html;
    for (const MapRow& row : map_rows(heading)) {
      std::vector<std::string> links;
      for (const std::string& path : row.files()) links.push_back(source_link({path}));
      html += entry(row.cells.at(0), fmt::to_string(fmt::join(links, ", ")));
    }
    return "<dl>\n" + html + "</dl>\n";
  }

  // The files that were linked to. The style shows one at a time.
  [[nodiscard]] std::string sources() const {
    std::string html;
    for (const auto& [path, targets] : linked_) {
      html += fmt::format(R"(<section class="source" id="{0}"><h3>{0}</h3><pre>)", escaped(path));
      std::size_t number = 0;
      for (const std::string_view line : split(source_text(path).value(), '\n')) {
        ++number;
        html += fmt::format(
            "<span{}>{}</span>",
            targets.contains(number) ? fmt::format(" id=\"{}:{}\"", escaped(path), number) : "",
            escaped(line));
      }
      html += "</pre></section>\n";
    }
    return html;
  }

 private:
  std::string source_link(const Place& place, std::string_view text = {}) {
    linked_[place.path].insert(place.line);
    const std::string id =
        place.line == 0 ? place.path : fmt::format("{}:{}", place.path, place.line);
    return fmt::format(R"(<a href="#{}">{}</a>)", escaped(id), escaped(text.empty() ? id : text));
  }
  std::string defined_at(const std::string& id) {
    const std::optional<Place> place = place_of(id);
    return entry("Code", place ? source_link(*place) : "");
  }
  [[nodiscard]] std::string replay(const std::string& id) const {
    return entry("Replay", code(replay_command(id, effort_)));
  }

  std::string parts(const Ruling& ruling) {
    std::string html;
    for (const auto& [part, ids, repairs, evidence, trials] : ruling.parts) {
      std::vector<std::string> items;
      for (const std::string& id : ids) {
        const std::optional<Place> place = place_of(id);
        items.push_back(link_to(id) + (place ? " (" + source_link(*place, "code") + ")" : ""));
      }
      html += fmt::format("<li>{} {}<br><span class=\"scope\">{}.",
                          mark(part.checked ? "checked" : "unchecked"), escaped(part.claim),
                          from_markdown(part.scope));
      if (evidence)
        html += fmt::format(
            " {}: {}.",
            part.checked ? "Checks, " + name_of(*evidence, evidence_names) : "Nearest checks",
            fmt::join(items, ", "));
      // With --only, the page may lack an erratum.
      const bool linked = std::ranges::all_of(repairs, [&](const std::string& id) {
        return std::ranges::any_of(audit_->errata,
                                   [&](const auto& each) { return each.first.id == id; });
      });
      if (!repairs.empty())
        html += " Repairs: " +
                (linked ? links_to(repairs) : escaped(fmt::to_string(fmt::join(repairs, ", ")))) +
                ".";
      for (const std::string& result : part.cites) html += " Cites " + escaped(result) + ".";
      for (const auto& [name, statement] : part.theorems)
        html += fmt::format("<br>{}: <code>{}</code>", name, escaped(statement));
      html += "</span></li>\n";
    }
    return "<ul class=\"parts\">" + html + "</ul>";
  }

  const Audit* audit_;
  Effort effort_;
  std::map<std::string, std::set<std::size_t>> linked_;
};

std::string figures(const std::vector<Plot>& plots) {
  std::string html;
  for (const Plot& plot : plots) {
    html += fmt::format(
        "<figure><h3>{0}</h3><div role=\"img\" "
        "aria-label=\"{0}\">{1}</div><figcaption>{2}</figcaption></figure>\n",
        escaped(plot.title), plot.svg, escaped(plot.caption));
  }
  return html;
}

constexpr std::string_view frame = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>qmpc audit</title><style>
{style}</style></head><body>
<h1>An audit of <cite>Secure Multi-Party Computation in Large Networks</cite></h1>
<p>{result} Every verdict and figure was computed in one run of qmpc {version}, with seed {seed}{deep}.
The paper is by Dani, King, Movahedi, Saia and Zamani.</p>
<nav><a href="#findings">Findings</a> <a href="#verdicts">Verdicts</a> <a href="#plots">Plots</a> <a href="#errata">Errata</a>
<a href="#statements">Statements</a> <a href="#code">Code</a> <a href="#checks">Checks</a></nav>
<h2 id="findings">Findings</h2>
{findings}
<h2 id="verdicts">Verdicts</h2>
{verdicts}
<p>A statement <i>holds</i> only if each of its parts has a check. Its evidence is the weakest that
any part rests on. <i>Proved</i>: by a solver or by Coq, for all sizes.
<i>Exhaustive</i>: every tape or schedule at a tiny size. <i>Exact</i>: equal distributions, for the
stated adversaries and sizes. <i>Sampled</i>: trials, with their error bound. <i>Computed</i>: exact
formulas at the stated points. A <i>control</i> is a broken variant that the same check must reject.
UC security follows only where a part cites Theorem 3, whose own proof is not checked.</p>
<h2 id="plots">Plots</h2>
{plots}
<h2 id="errata">Errata</h2>
<p>An <i>error</i> is false or fails on its most charitable reading. A <i>gap</i> is something needed and
not said. A <i>remark</i> faults nothing. Each was run on a small case, as printed and then as repaired.</p>
{errata}
<h2 id="statements">Statements</h2>
{statements}
<h2 id="code">Code</h2>
<h3>The paper's protocols</h3>
{protocols}
<h3>The building blocks that it cites</h3>
{blocks}
<h2 id="checks">Checks</h2>
{checks}
{sources}</body></html>
)";

}  // namespace

std::string audit_page(const Audit& audit, const Effort& effort, const std::vector<Plot>& plots) {
  Page page(audit, effort);
  const std::string errata = page.errata();
  const std::string statements = page.statements();
  const std::string checks = page.checks();
  const std::string protocols = page.mapped("Protocols");
  const std::string blocks = page.mapped("The building blocks that it cites");
  const std::string result =
      audit.passed() ? mark("passed") + " Every check passed and every control was caught."
                     : mark("failed") +
                           " A check failed, could not decide or missed a control, or an erratum "
                           "did not show.";
  return fmt::format(
      fmt::runtime(frame), fmt::arg("style", source_text("cli/html/page.css").value()),
      fmt::arg("result", result), fmt::arg("version", QMPC_VERSION), fmt::arg("seed", effort.seed),
      fmt::arg("deep", effort.deep ? " and --deep" : ""), fmt::arg("findings", page.findings()),
      fmt::arg("verdicts", page.verdicts()), fmt::arg("plots", figures(plots)),
      fmt::arg("errata", errata), fmt::arg("statements", statements), fmt::arg("checks", checks),
      fmt::arg("protocols", protocols), fmt::arg("blocks", blocks),
      fmt::arg("sources", page.sources()));
}

}  // namespace qmpc::cli
