// What a referee asks of one id. It reads the registry and the embedded sources, and runs nothing.

#include "cli/commands.hpp"
#include "cli/common/report.hpp"
#include "cli/html/sources.hpp"
#include "properties/audit/audit.hpp"
#include "properties/engine/proofs.hpp"
#include "properties/engine/property.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {
namespace {

std::string place_text(const std::optional<Place>& place) {
  return place ? fmt::format("{}:{}", place->path, place->line) : "";
}

void put(Report& report, const char* key, const std::string& text) {
  report[key] = text;
  if (!text.empty()) report.row(key, text);
}

void put(Report& report, const char* key, const std::vector<std::string>& words) {
  report[key] = words;
  if (!words.empty()) report.rows(key, words);
}

void add_steps(Report& report, const std::vector<Step>& steps) {
  report["steps"] = Json::array();
  std::string label = "steps";
  for (const Step& step : steps) {
    report["steps"].push_back({{"protocol", step.protocol},
                               {"step", step.number},
                               {"file", step.place.path},
                               {"line", step.place.line}});
    report.row(std::exchange(label, ""), fmt::format("Protocol {}, step {:<6}{}", step.protocol,
                                                     step.number, place_text(step.place)));
  }
}

Json add_part(Report& report, const Part& part) {
  const char* standing = part.checked ? "tested" : "not checked";
  if (!part.theorems.empty()) standing = "has a proof";
  report.row(standing, part.claim);
  const auto detail = [&](const std::string& text) { report.row("", "  " + text); };
  if (!part.scope.empty()) detail(part.scope);
  Json json{{"claim", part.claim},     {"standing", standing},    {"scope", part.scope},
            {"checks", Json::array()}, {"errata", Json::array()}, {"theorems", Json::array()},
            {"cites", part.cites}};
  for (const auto& [name, unknown] : part.theorems) {
    const Proofs* proofs = Proofs::find();
    const bool checked = proofs != nullptr && proofs->theorems().contains(name);
    json["theorems"].push_back(
        {{"name", name}, {"statement", checked ? Json(proofs->theorems().at(name)) : Json()}});
    detail(fmt::format("theorem {}: {}", name,
                       checked ? proofs->theorems().at(name) : "this build has not checked it"));
  }
  for (const Check& check : part.checks) {
    json["checks"].push_back({{"id", check.id}, {"code", place_text(place_of(check.id))}});
    detail(fmt::format("{} {}, at {}", part.checked ? "check" : "nearest check", check.id,
                       place_text(place_of(check.id))));
  }
  for (const Erratum& erratum : part.errata) {
    json["errata"].push_back(erratum.id);
    detail(
        fmt::format("{} {}, in {}", name_of(erratum.kind, kind_names), erratum.id, erratum.where));
  }
  for (const std::string& result : part.cites) detail("cites " + result);
  return json;
}

std::vector<std::string> ids_of(const auto& items) {
  std::vector<std::string> ids;
  ids.reserve(items.size());
  for (const auto& item : items) ids.push_back(item.id);
  return ids;
}

// The statements for which `bears(claim)`.
std::vector<std::string> statements_where(const auto& bears) {
  std::vector<Claim> claims;
  std::ranges::copy_if(all_claims(), std::back_inserter(claims), bears);
  return ids_of(claims);
}

void show_statement(Report& report, const Claim& claim) {
  put(report, "statement", claim.statement);
  for (const Part& part : claim.parts) {
    const Json json = add_part(report, part);
    report["parts"].push_back(json);
  }
  put(report, "supporting", ids_of(claim.supporting));
  put(report, "errata", ids_of(claim.errata));
  std::vector<std::vector<std::string>> files = mapped_files(claim.id);
  files.resize(3);
  put(report, "spec", files[0]);
  put(report, "code", files[1]);
  put(report, "properties", files[2]);
  std::set<std::size_t> protocols;
  std::vector<Step> steps = marked_steps();
  for (const Step& step : steps) {
    if (std::ranges::count(files[1], step.place.path) > 0) protocols.insert(step.protocol);
  }
  std::erase_if(steps, [&](const Step& step) { return !protocols.contains(step.protocol); });
  add_steps(report, steps);
  put(report, "verdict", "is computed by " + replay_command(claim.id, {}));
}

void show_protocol(Report& report, std::size_t number, const MapRow& row) {
  put(report, "name", row.cells.at(1));
  put(report, "code", row.files());
  std::vector<Step> steps = marked_steps();
  std::erase_if(steps, [&](const Step& step) { return step.protocol != number; });
  add_steps(report, steps);
  put(report, "statements", statements_where([&](const Claim& claim) {
        return std::ranges::any_of(mapped_files(claim.id), [&](const auto& column) {
          return std::ranges::count(column, row.files().at(0)) > 0;
        });
      }));
}

void show_erratum(Report& report, const Erratum& erratum) {
  put(report, "kind", name_of(erratum.kind, kind_names));
  put(report, "where", erratum.where);
  for (const auto& [label, text] : erratum_prose(erratum.id)) {
    report["prose"][label] = text;
    report.row(label, text);
  }
  put(report, "statements", statements_where([&](const Claim& claim) {
        const auto has = [&](const auto& each) {
          return std::ranges::count(each.errata, erratum.id, &Erratum::id) > 0;
        };
        return has(claim) || std::ranges::any_of(claim.parts, has);
      }));
  put(report, "code", place_text(place_of(erratum.id)));
  put(report, "run", replay_command(erratum.id, {}));
}

void show_check(Report& report, const Check& check) {
  put(report, "code", place_text(place_of(check.id)));
  put(report, "statements", statements_where([&](const Claim& claim) {
        return std::ranges::count(claim.checks(), check.id, &Check::id) > 0;
      }));
  if (check.property) {
    std::set<std::string> drawn;
    for (const Family& f : check.property->families)
      drawn.insert(fmt::format("{} ({}, q = {} to {})", f.subject,
                               name_of(f.network, network_names), f.min_q, f.max_q));
    put(report, "compares", name_of(check.property->judge, judge_names));
    put(report, "generates", std::vector(drawn.begin(), drawn.end()));
    put(report, "controls", check.property->controls);
  }
  put(report, "run", check.property ? "./run test " + check.id : replay_command(check.id, {}));
}

bool show_in(Report& report, const std::string& id) {
  const auto shown = [&](const auto& all, const char* type, const auto& show_one) {
    const auto found = std::ranges::find(all, id, [](const auto& each) { return each.id; });
    if (found == all.end()) return false;
    report["type"] = type;
    show_one(report, *found);
    return true;
  };
  for (const MapRow& row : map_rows("Protocols")) {
    const std::string number = row.cells.at(0).substr(row.cells.at(0).find(' ') + 1);
    if (id != "protocol-" + number) continue;
    report["type"] = "protocol";
    show_protocol(report, std::stoul(number), row);
    return true;
  }
  return shown(all_claims(), "statement", show_statement) ||
         shown(all_errata(), "erratum", show_erratum) || shown(all_checks(), "check", show_check);
}

}  // namespace

bool show(const Options& options, const Console& console) {
  console.ignore(options, {"--seed"}, "nothing is run");
  const std::string& id = options.only.at(0);
  Report report;
  put(report, "id", id);
  if (!show_in(report, id))
    throw InputError(
        fmt::format("unknown id {}; `qmpc list` shows the statements, errata and "
                    "checks, and the protocols are protocol-1 to protocol-17",
                    excerpt(id)));
  report.print(console.out, options.json);
  return true;
}

}  // namespace qmpc::cli
