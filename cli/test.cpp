#include <chrono>
#include <filesystem>

#include <fnmatch.h>

#include "cli/commands.hpp"
#include "cli/common/test_report.hpp"
#include "cli/progress.hpp"
#include "impl/runtime/simulator/gather.hpp"
#include "properties/audit/audit.hpp"
#include "properties/engine/test_run.hpp"
#include "runs/formats/scenario_file.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {
namespace {

struct Chosen {
  Check check;
  bool by_id = false;  // Then what it cannot do is an error, and no reason to skip it.
};

// A statement or a pattern stands for those of its checks that have a generator.
std::vector<Chosen> chosen_by(const std::vector<std::string>& words) {
  const std::vector<Check> all = all_checks();
  std::vector<Chosen> chosen;
  const auto choose = [&](const Check& check, bool by_id) {
    auto same = std::ranges::find(chosen, check.id, [](const Chosen& c) { return c.check.id; });
    if (same == chosen.end()) same = chosen.insert(same, {check});
    same->by_id = same->by_id || by_id;
  };
  for (const std::string& word : words.empty() ? std::vector<std::string>{"*"} : words) {
    if (const auto named = std::ranges::find(all, word, &Check::id); named != all.end()) {
      choose(*named, true);
      continue;
    }
    const auto claim = std::ranges::find(all_claims(), word, &Claim::id);
    const bool is_claim = claim != all_claims().end();
    const std::string pattern =
        word.find_first_of("*?[") == std::string::npos ? "*" + word + "*" : word;
    std::vector<Check> found = is_claim ? claim->checks() : all;
    std::erase_if(found, [&](const Check& check) {
      return !is_claim && fnmatch(pattern.c_str(), check.id.c_str(), 0) != 0;
    });
    if (found.empty())
      throw InputError(
          fmt::format("no check matches {}; `qmpc list` shows the ids", excerpt(word)));
    const std::string first = found.front().id;
    std::erase_if(found, [](const Check& check) { return !check.property; });
    if (found.empty())
      throw InputError(fmt::format(
          "the checks of {} have no generator; name one, such as {}, to run it at new seeds",
          excerpt(word), first));
    for (const Check& check : found) choose(check, false);
  }
  return chosen;
}

class Tester {
 public:
  Tester(const Options& options, const Console& console)
      : options_(&options),
        console_(&console),
        wishes_{options.parties, options.quorum_size, options.test.gates, {}, options.test.control},
        budget_{options.test.trials, options.test.seconds} {
    if (options.network)
      wishes_.network = named<Network>(*options.network, network_names, "network");
    options.test.validate();
  }

  // Throws InputError with the reason.
  [[nodiscard]] std::optional<Property> sized(const Check& check) const {
    if (check.property) return fitted(*check.property, wishes_);
    if (!wishes_.any()) return std::nullopt;
    throw InputError("it has no generator, so its sizes are fixed, and it runs its own controls");
  }

  [[nodiscard]] Tested run(const Check& check, const std::optional<Property>& property) const {
    const auto start = std::chrono::steady_clock::now();
    const auto spent = [&] {
      return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    Tested tested{check.id, wishes_.control};
    if (property) {
      tested.controls = property->controls;
      tested.judge = name_of(property->judge, judge_names);
      try_saved_failures(*property, tested);
      if (tested.passed()) try_new_scenarios(*property, tested);
    } else {
      const std::size_t seeds = budget_.trials.value_or(budget_.seconds ? SIZE_MAX : 1);
      do {
        try_at_next_seed(check, tested);
      } while (tested.passed() && tested.skipped.empty() && tested.run.trials < seeds &&
               gather(console_->cluster, spent()).front() < budget_.seconds.value_or(1e9));
    }
    tested.seconds = spent();
    return tested;
  }

 private:
  static void fail(Tested& tested, const std::string& why, const Scenario& counterexample,
                   const std::string& path) {
    tested.why = why.empty() ? "it failed once, and not again" : why;
    tested.size = size_of(counterexample.conditions, counterexample.quorum_size);
    tested.file = path;
    tested.command = fmt::format("./run replay {} {}", quoted_path(path),
                                 tested.judge == judge_names.back() ? "--model" : "--trace");
  }

  // The audit's files have the same prefix, and so they run too.
  void try_saved_failures(const Property& property, Tested& tested) const {
    const auto by_rank = gather(console_->cluster, tested.saved_failures(options_->failures));
    for (const std::string& path : by_rank.front()) {
      Scenario saved = parse_file(path, saved_run_from, options_->read).scenario;
      ++tested.saved;
      const Judgement judgement = judged(property.judge, saved);
      if (!judgement.fails()) continue;
      fail(tested, judgement.why, saved, path);
      return;
    }
  }

  void try_new_scenarios(const Property& property, Tested& tested) const {
    Budget budget = budget_;
    if (!budget.trials && !budget.seconds) budget.trials = TestOptions::usual_trials;
    Progress progress(console_->err);
    tested.run = run_trials(
        property, budget, options_->seed, console_->cluster,
        [&](std::size_t done) { progress.show(fmt::format("{}: {} trials", tested.id, done)); });
    if (!tested.run.failed) return;
    progress.show(tested.id + ": shrinking a failure");
    Scenario small =
        smallest_failure(property.judge, trial_of(property, options_->seed, *tested.run.failed));
    const std::string why = judged(property.judge, small).why;
    fail(tested, why, small, save(tested, small));
  }

  void try_at_next_seed(const Check& check, Tested& tested) const {
    const Effort effort{options_->seed + tested.run.trials};
    const Finding finding = run_check(check, effort);
    if (finding.skipped) tested.skipped = finding.summary;
    tested.run.trials += finding.skipped ? 0 : 1;
    if (finding.sound()) return;
    tested.why = fmt::format("at seed {}, {}", effort.seed, complaint_about(check.id, finding));
    if (finding.counterexample)
      fail(tested, tested.why, *finding.counterexample, save(tested, *finding.counterexample));
  }

  [[nodiscard]] std::string save(const Tested& tested, const Scenario& scenario) const {
    const std::string text = failure_text(scenario);
    const std::string path = tested.path_for(options_->failures, text);
    std::error_code error;
    if (console_->leads()) std::filesystem::create_directories(options_->failures, error);
    if (console_->leads()) write_file(path, text);
    return path;
  }

  const Options* options_;
  const Console* console_;
  Wishes wishes_;
  Budget budget_;
};

}  // namespace

bool test(const Options& options, const Console& console) {
  const Tester tester(options, console);
  if (options.test.junit && console.leads()) check_writable(*options.test.junit);
  const std::vector<Chosen> chosen = chosen_by(options.only);
  std::vector<Tested> results(chosen.size());
  std::vector<std::optional<Property>> properties(chosen.size());
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    results[k].id = chosen[k].check.id;
    try {
      properties[k] = tester.sized(chosen[k].check);
    } catch (const InputError& error) {
      if (chosen[k].by_id)
        throw InputError(fmt::format("{} cannot run so: {}", results[k].id, error.what()));
      results[k].skipped = error.what();
    }
  }
  if (std::ranges::count(results, "", &Tested::skipped) == 0)
    throw InputError(fmt::format("none of these can run so; of {}: {}", results.front().id,
                                 results.front().skipped));

  for (std::size_t k = 0; k < chosen.size(); ++k) {
    if (results[k].skipped.empty()) results[k] = tester.run(chosen[k].check, properties[k]);
    if (!options.json) console.out << results[k].text() << std::flush;
  }
  console.out << (options.json ? tests_json(results, options.seed) : tests_summary(results));
  if (options.test.junit && console.leads()) write_file(*options.test.junit, junit_xml(results));
  return std::ranges::all_of(results, &Tested::passed);
}

}  // namespace qmpc::cli
