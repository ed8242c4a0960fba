#include "cli/common/test_report.hpp"

#include <filesystem>

#include "adversaries/recipe.hpp"
#include "cli/common/markup.hpp"
#include "cli/common/report.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {
namespace {

// The commonest values first, each with its share of the trials.
std::string shares_of_trials(const std::map<std::string, std::size_t>& values, std::size_t trials) {
  constexpr std::size_t most = 12;
  std::vector<std::pair<std::string, std::size_t>> sorted(values.begin(), values.end());
  std::ranges::stable_sort(sorted, std::greater(), [](const auto& each) { return each.second; });
  std::vector<std::string> words;
  for (const auto& [value, times] : std::span(sorted).first(std::min(sorted.size(), most))) {
    const double percent = 100.0 * static_cast<double>(times) / static_cast<double>(trials);
    words.push_back(times == trials
                        ? value
                        : fmt::format("{} ({:.{}f}%)", value, percent, percent < 1 ? 2 : 0));
  }
  if (sorted.size() > most) words.push_back(fmt::format("and {} more", sorted.size() - most));
  return fmt::to_string(fmt::join(words, ", "));
}

std::string cases_text(const TestRun& run) {
  std::string text;
  for (const auto& [label, values] : run.cases)
    text += fmt::format("     {:<17}{}\n", label, shares_of_trials(values, run.trials));
  return text;
}

std::size_t count_skipped(const std::vector<Tested>& results) {
  return results.size() -
         static_cast<std::size_t>(std::ranges::count(results, "", &Tested::skipped));
}

std::size_t count_failed(const std::vector<Tested>& results) {
  return static_cast<std::size_t>(std::ranges::count(results, false, &Tested::passed));
}

}  // namespace

std::string size_of(const Conditions& c, std::optional<std::size_t> q) {
  return fmt::format("{} parties, {}{} corrupt, {}", c.n, q ? fmt::format("q = {}, ", *q) : "",
                     c.corrupt.size(), counted(moves_of(c.attack), "move"));
}

std::vector<std::string> Tested::saved_failures(const std::string& folder) const {
  std::vector<std::string> paths;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename();
    if (name.starts_with(prefix()) && name.ends_with(".json")) paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  return paths;
}

std::string Tested::path_for(const std::string& folder, const std::string& text) const {
  return fmt::format("{}/{}{:08x}.json", folder, prefix(), tag_named(text));
}

std::string Tested::text() const {
  if (!skipped.empty()) return fmt::format("skip {}: {}\n", id, skipped);
  std::string text = fmt::format("{} {}{}: {} in {:.1f} s", passed() ? "pass" : "FAIL", id,
                                 control.empty() ? "" : " with the control " + control,
                                 counted(run.trials, judge.empty() ? "seed" : "trial"), seconds);
  if (saved > 0) text += ", after " + counted(saved, "saved failure");
  if (run.undecided > 0) text += fmt::format("; {} could not be decided", run.undecided);
  if (passed() && !judge.empty() && run.trials > run.undecided)
    text += "; " + zero_failure_bound(run.trials - run.undecided);
  text += "\n" + cases_text(run);
  const auto row = [&](std::string_view label, const std::string& lines) {
    for (const std::string_view line : split(lines, '\n'))
      text += fmt::format("     {:<17}{}\n", std::exchange(label, ""), printable(line));
  };
  std::string dearest;
  for (const auto& [n, cost] : costs)
    dearest += fmt::format("n = {}: {} bytes and {} messages a party, latency {}\n", n,
                           cost.bytes_max, cost.messages_max, cost.latency);
  row("cost at most", dearest);
  row("because", why);
  row("counterexample", size);
  for (const auto& [label, lines] : rows) row(label, lines);
  row("to see it", command);
  return text;
}

std::string tests_summary(const std::vector<Tested>& results) {
  const std::size_t skipped = count_skipped(results);
  const std::size_t failed = count_failed(results);
  return fmt::format("\n{} passed, {} failed, {} skipped.\n", results.size() - failed - skipped,
                     failed, skipped);
}

std::string tests_json(const std::vector<Tested>& results, std::uint64_t seed) {
  Json json{{"passed", count_failed(results) == 0},
            {"seed", std::to_string(seed)},
            {"properties", Json::array()},
            {"skipped", Json::array()}};
  for (const Tested& t : results) {
    if (!t.skipped.empty()) {
      json["skipped"].push_back({{"id", t.id}, {"reason", t.skipped}});
      continue;
    }
    Json each{{"id", t.id},
              {"passed", t.passed()},
              {"trials", t.run.trials},
              {"undecided", t.run.undecided},
              {"saved_failures", t.saved},
              {"seconds", t.seconds},
              {"cases", t.run.cases},
              {"controls", t.controls}};
    for (const auto& [n, cost] : t.costs)
      each["costs"].push_back({{"parties", n},
                               {"bytes_max", cost.bytes_max},
                               {"messages_max", cost.messages_max},
                               {"latency", cost.latency}});
    if (!t.passed()) each["why"] = t.why;
    if (!t.file.empty()) each["file"] = t.file;
    json["properties"].push_back(each);
  }
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string junit_xml(const std::vector<Tested>& results) {
  const auto safe = [](const std::string& text) { return escaped(printable(text)); };
  std::string cases;
  double seconds = 0;
  for (const Tested& t : results) {
    seconds += t.seconds;
    cases += fmt::format(R"(<testcase classname="qmpc" name="{}" time="{:.3f}">)", safe(t.id),
                         t.seconds);
    if (!t.skipped.empty()) cases += fmt::format(R"(<skipped message="{}"/>)", safe(t.skipped));
    if (!t.passed())
      cases += fmt::format(R"(<failure message="{}">{}</failure>)", safe(t.why), safe(t.file));
    cases += fmt::format("<system-out>{}</system-out></testcase>\n", escaped(t.text()));
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n<testsuite name=\"qmpc\" "
      "tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{}\" time=\"{:.3f}\">\n{}</testsuite>\n"
      "</testsuites>\n",
      results.size(), count_failed(results), count_skipped(results), seconds, cases);
}

}  // namespace qmpc::cli
