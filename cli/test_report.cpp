#include "cli/test_report.hpp"

#include "cli/html/markup.hpp"
#include "cli/report.hpp"
#include "properties/engine/shrinking.hpp"
#include "properties/engine/tails.hpp"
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

std::string size_of(const Scenario& s) {
  return fmt::format("{} parties, q = {}, {} corrupt, {}", s.conditions.n, s.quorum_size,
                     s.conditions.corrupt.size(), counted(moves_of(s.conditions.attack), "move"));
}

void Tested::fail(const std::string& reason, const Scenario& counterexample,
                  const std::string& path) {
  why = reason.empty() ? "it failed once, and not again" : reason;
  size = size_of(counterexample);
  file = path;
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
  if (!passed()) text += fmt::format("     {:<17}{}\n", "because", printable(why));
  if (file.empty()) return text;
  return text + fmt::format("     {:<17}{}\n     {:<17}./run replay {} {}\n", "counterexample",
                            size, "to see it", printable(quoted_path(file)),
                            judge == judge_names.back() ? "--model" : "--trace");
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
    cases += fmt::format(R"(<testcase classname="qmpc" name="{}" time="{:.3f}">)", t.id, t.seconds);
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
