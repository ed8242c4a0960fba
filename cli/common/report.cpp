#include "cli/common/report.hpp"

#include <ostream>

#include "runs/words.hpp"

namespace qmpc::cli {
namespace {

void add_caught(Report& report, const BlameLog& blames) {
  std::map<PartyId, std::vector<std::string>> offences;
  for (const auto& [culprit, offence] : blames)
    offences[culprit].push_back(name_of(offence, offence_names));
  report["caught"] = Json::array();
  constexpr std::size_t most_rows = 5;
  std::size_t rows = 0;
  for (const auto& [culprit, names] : offences) {
    report["caught"].push_back({{"party", culprit.value()}, {"offences", names}});
    if (rows < most_rows) {
      report.row(rows == 0 ? "caught" : "",
                 fmt::format("{}: {}", culprit.value(), fmt::join(names, ", ")));
    }
    ++rows;
  }
  if (rows == 0) report.row("caught", "nobody");
  if (rows > most_rows) report.row("", fmt::format("and {} more", rows - most_rows));
}

std::string attack_summary(const Conditions& conditions, const Deviations& deviations) {
  const std::string name = attack_name(conditions.attack);
  if (!deviations.any())
    return conditions.attack.empty() ? name : name + ", which found nothing to attack in this run";
  std::size_t reordered = 0;
  for (const Ploy& ploy : conditions.attack)
    reordered += is_scheduling(ploy.tactic) || ploy.tactic >= Tactic::coin_aware
                     ? deviations.by(ploy.tactic)
                     : 0;
  return fmt::format("{}: {} messages changed, dropped or added{}", name, deviations.total,
                     reordered == 0 ? "" : fmt::format(", and {} taken out of turn", reordered));
}

void add_cost(Report& report, const Cost& cost, Network network) {
  report["cost"] = cost_json(cost);
  report.row("sent per party", fmt::format("{} elements at most, {:.0f} on average",
                                           cost.elements_max, cost.elements_mean));
  report.row("",
             fmt::format("{} bytes at most, {:.0f} on average", cost.bytes_max, cost.bytes_mean));
  report.row(
      "", fmt::format("{} messages at most, of {} in all", cost.messages_max, cost.messages_total));
  report.row("multiplications", fmt::format("{} at most, {:.0f} on average", cost.operations_max,
                                            cost.operations_mean));
  report.row("other steps",
             fmt::format("{} at most, {:.0f} on average", cost.steps_max, cost.steps_mean));
  report.row("latency", fmt::format("{} {}", cost.latency,
                                    network == Network::sync ? "rounds" : "messages in a chain"));
}

}  // namespace

std::string attack_name(const Attack& attack) {
  for (const NamedAttack& known : named_attacks()) {
    if (known.ploys == attack) return std::string(known.name);
  }
  std::vector<std::string> tactics;
  for (const Ploy& ploy : attack) tactics.push_back(name_of(ploy.tactic, tactic_names));
  return fmt::to_string(fmt::join(tactics, "+"));
}

void Report::row(const std::string& label, const std::string& text) {
  table_ += fmt::format("{:<16}{}\n", label, printable(text));
}

void Report::print(std::ostream& out, bool as_json) const {
  out << (as_json ? json_.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n" : table_);
}

std::vector<std::size_t> numbers(const PartySet& parties) {
  std::vector<std::size_t> ids;
  for (const PartyId party : parties) ids.push_back(party.value());
  return ids;
}

std::string abridged(const std::vector<std::string>& items) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (text.size() > 64) return fmt::format("{} and {} more", text, items.size() - i);
    text += (i == 0 ? "" : " ") + items[i];
  }
  return items.empty() ? "none" : text;
}

std::string abridged(const PartySet& parties) {
  std::vector<std::string> items;
  for (const PartyId party : parties) items.push_back(std::to_string(party.value()));
  return abridged(items);
}

void add_run(Report& report, const Conditions& conditions, const RunReport& run,
             const std::vector<std::string>& assumes) {
  const std::vector<std::string> idealised = names_of(conditions.idealised);
  const std::string adversary = attack_name(conditions.attack);
  report["parties"] = conditions.n;
  report["network"] = name_of(conditions.network, network_names);
  report["seed"] = conditions.seed;
  report["corrupt"] = numbers(conditions.corrupt);
  report["adversary"] = adversary;
  report["deviations"] = run.deviations.total;
  report["idealised"] = idealised;
  report.row("idealised",
             idealised.empty() ? "nothing" : fmt::to_string(fmt::join(idealised, ", ")));
  report["assumes"] = assumes;
  for (const std::string& assumption : assumes) report.row("assumes", assumption);
  report.row("seed", std::to_string(conditions.seed));
  report.row("corrupt", abridged(conditions.corrupt));
  report.row("adversary", attack_summary(conditions, run.deviations));
  add_caught(report, run.blames);
  add_cost(report, run.cost, conditions.network);
}

void add_verdict(Report& report, const std::vector<std::string>& faults) {
  report["match"] = faults.empty();
  report["faults"] = faults;
  report.row("match", faults.empty() ? "yes" : fmt::format("NO: {}", fmt::join(faults, "; ")));
}

std::vector<std::string> names_of(const Idealised& idealised) {
  std::vector<std::string> names;
  for (const Ideal part : idealised) names.push_back(name_of(part, ideal_names));
  return names;
}

std::string quoted_path(const std::string& path) {
  if (path.find_first_of(" \t\n'\"\\$`*?[]{}()<>|&;#~!") == std::string::npos) return path;
  std::string word = "'";
  for (const char c : path) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

std::string counted(std::size_t count, const std::string& thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

std::string wrapped(const std::string& label, const std::vector<std::string>& words) {
  const std::string indent(label.empty() ? 1 : 15, ' ');
  std::string text;
  std::string line = fmt::format("{:<{}}", label, indent.size());
  for (const std::string& word : words) {
    if (line.size() + word.size() >= 100) text += std::exchange(line, indent) + "\n";
    line += " " + word;
  }
  return text + line + "\n";
}

void Report::rows(const std::string& label, const std::vector<std::string>& words) {
  table_ += wrapped(label, words);
}

Json cost_json(const Cost& cost) {
  return {{"elements_max", cost.elements_max},
          {"elements_mean", cost.elements_mean},
          {"bytes_max", cost.bytes_max},
          {"bytes_mean", cost.bytes_mean},
          {"messages_max", cost.messages_max},
          {"received_max", cost.received_max},
          {"messages_total", cost.messages_total},
          {"latency", cost.latency},
          {"messages_mean", cost.messages_mean},
          {"operations_max", cost.operations_max},
          {"operations_mean", cost.operations_mean},
          {"steps_max", cost.steps_max},
          {"steps_mean", cost.steps_mean}};
}

void add_failure_bound(Report& report, double of_quorums, std::optional<double> of_building) {
  const double total = std::min(1.0, of_quorums + of_building.value_or(0));
  report["failure_bound"] = of_quorums;
  report["total_failure_bound"] = of_building ? Json(total) : Json();
  if (!of_building) {
    report.row(
        "failure bound",
        fmt::format("{:.3g} for a bad quorum; Build-Quorums has none at these sizes", of_quorums));
  } else if (*of_building == 0) {
    report.row("failure bound", fmt::format("{:.3g}", total));
  } else {
    report.row("failure bound",
               fmt::format("{:.3g}: {:.3g} for a bad quorum, and {:.3g} for Build-Quorums", total,
                           of_quorums, *of_building));
  }
}

void add_building(Report& report, const Conditions& conditions, const QuorumBuilding& built) {
  report["layers"] = built.layers;
  report["sizes"] = name_of(built.sizes, sizes_names);
  report["bad_elections"] = built.bad_elections;
  report["informed"] = built.informed;
  const bool captured = !built.elections.rbegin()->second.legitimate;
  report["bad_top_committee"] = captured;
  if (captured) report.row("top committee", "bad, so the string need not be random");
  if (const std::optional<CertifiedSizes>& sizes = built.certified) {
    const double risk = sizes->risk(conditions.corrupt.size());
    report["certificate"] = {{"elections", sizes->elections},
                             {"seats", sizes->seats},
                             {"top_seats", sizes->top_seats()},
                             {"risk", risk}};
    const std::string winners =
        fmt::format(", the winners of {} elections of {}", sizes->elections, sizes->seats);
    report.row("Build-Quorums",
               fmt::format("certified sizes: a top committee of {}{}", sizes->top_seats(),
                           sizes->elections > 0 ? winners : " fixed parties"));
    report.row(
        "", fmt::format("whichever {} parties are corrupt, it is {}", conditions.corrupt.size(),
                        risk == 0 ? "good" : fmt::format("bad with chance at most {:.2g}", risk)));
    return;
  }
  report.row(
      "Build-Quorums",
      built.layers == 0
          ? "the printed sizes: all parties draw the string together"
          : fmt::format("{} layers of elections, with scaled sizes that are outside Theorem 7",
                        built.layers));
  report.row(
      "",
      fmt::format(
          "{} of {} committees were bad; {} of {} honest parties had the string before the polls",
          built.bad_elections, built.elections.size(), built.informed,
          conditions.n - conditions.corrupt.size()));
}

}  // namespace qmpc::cli
