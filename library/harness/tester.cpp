#include "library/harness/tester.hpp"

#include <chrono>
#include <filesystem>

#include "adversaries/rule.hpp"
#include "cli/common/explanation.hpp"
#include "library/harness/crash_note.hpp"
#include "runs/digest.hpp"
#include "runs/formats/files.hpp"
#include "runs/words.hpp"

namespace qmpc::test {
namespace {

// A control gets so many times the trials of its property, so that it is caught at any seed.
constexpr std::size_t control_factor = 5;

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::size_t usual_trials(const Property& property) {
  return property.trials.value_or(property.views ? 50 : 10000);
}

void count_trial(cli::Tested& tested, const Trial& trial, const Verdict& verdict) {
  const Conditions& c = trial.conditions;
  const Execution& e = verdict.execution;
  tested.run.add(c, e.report.deviations, e.report.blames);
  const bool vacuous = verdict.kind == Verdict::Kind::vacuous;
  tested.run.undecided += vacuous || verdict.kind == Verdict::Kind::undecided ? 1 : 0;
  if (vacuous) tested.run.count("other inputs", "the same");
  tested.run.count("idealised", c.idealised.empty()
                                    ? "nothing"
                                    : fmt::to_string(fmt::join(cli::names_of(c.idealised), "+")));
  tested.run.count("finished", e.stall.empty() ? "all" : "not all");
  if (e.cut) {
    tested.run.count("went quiet", "no");
    return;
  }
  Cost& most = tested.costs[c.n];
  most.bytes_max = std::max(most.bytes_max, e.run.cost.bytes_max);
  most.messages_max = std::max(most.messages_max, e.run.cost.messages_max);
  most.latency = std::max(most.latency, e.run.cost.latency);
}

std::string adversary_in(const Conditions& c) {
  std::vector<std::string> acts;
  for (const Rule& rule : rules_of(c.attack, c.seed)) acts.push_back(name_of(rule.act, act_names));
  return cli::attack_name(c.attack) +
         (acts.empty() ? "" : fmt::format(", whose rules {}", fmt::join(acts, ", ")));
}

// Why trials that all passed still show nothing; or empty.
std::string idleness_of(const TestRun& run, const Property& property, const std::string& obstacle) {
  const std::size_t vacuous =
      run.cases.contains("other inputs") ? run.cases.at("other inputs").at("the same") : 0;
  if (vacuous == run.trials) return "other_inputs never changed an input, so nothing was compared";
  if (4 * (run.undecided - vacuous) > run.trials - vacuous + 8 || run.undecided == run.trials)
    return fmt::format("too few views could be compared: {}\ntry another method", obstacle);
  if (run.trials < 50) return {};
  if (!run.cases.at("finished").contains("all")) return "in no trial did all honest parties finish";
  if (!property.passive && !run.cases.at("attacked").contains("yes"))
    return run.cases.at("corrupt parties").rbegin()->first == "0"
               ? "f is 0 at these sizes, so nobody was ever corrupt; set `passive` if that is meant"
               : "the adversary never found anything to attack";
  return {};
}

}  // namespace

cli::Tested Tester::blank(const Subject& subject) const {
  cli::Tested tested{name_, subject.control, subject.property.views ? "views" : "outputs",
                     subject.control_names()};
  std::ranges::replace(tested.id, '/', '-');
  return tested;
}

Verdict Tester::judged(const Subject& subject, const Trial& trial, Care care,
                       const World::Probes& probes) const {
  if (options_->replay) {
    const CrashNote note(
        {}, {}, "\nqmpc: the protocol has crashed; a debugger or the sanitizers can say where\n");
    return judge(subject, trial, care, probes);
  }
  const std::string text = Counterexample{name_, subject.control, trial}.text();
  const std::string path = blank(subject).path_for(options_->failures, text);
  const CrashNote note(path, text,
                       fmt::format("\nqmpc: {} crashed in a trial; to see it: {}\n", name_,
                                   options_->replay_command(path)));
  return judge(subject, trial, care, probes);
}

Verdict Tester::confirmed_verdict(const Subject& subject, const Trial& trial) const {
  const Verdict quick = judged(subject, trial, Care::quick);
  return quick.kind == Verdict::Kind::views ? judged(subject, trial, Care::thorough) : quick;
}

// A file may be older than the property, and a run outside its claim refutes nothing.
void Tester::require_fit(const Trial& trial) const {
  const Conditions& c = trial.conditions;
  Property same = subject_.property;
  same.min_parties = same.max_parties = c.n;
  same.network = c.network;
  same.ideal = c.idealised;
  same.prime = c.prime;
  const std::size_t f = Subject::of(same).committee(c.n).f;
  if (c.corrupt.size() > f + (subject_.beyond_threshold() ? 1 : 0))
    throw InputError(fmt::format("it has {} corrupt parties, and the property bears {} of {}",
                                 c.corrupt.size(), f, c.n));
  if (c.idealised != subject_.property.ideal || c.prime != subject_.prime(c.n))
    throw InputError("it has other ideal blocks, or another prime, than the property");
  if (same.passive && std::ranges::any_of(c.attack, std::not_fn(is_passive)))
    throw InputError("its corrupt parties cheat, and the property is passive");
}

void Tester::try_saved_failures(cli::Tested& tested) const {
  for (const std::string& path : tested.saved_failures(options_->failures)) {
    Trial trial = parse_file(path, Counterexample::from).trial;
    trial.conditions.monitored = trial.conditions.monitored && subject_.property.monitored;
    try {
      require_fit(trial);
    } catch (const InputError& error) {
      tested.rows.emplace_back("left out", fmt::format("{}: {}", path, error.what()));
      continue;
    }
    ++tested.saved;
    const Verdict verdict = confirmed_verdict(subject_, trial);
    if (!verdict.fails()) continue;
    fail(tested, trial, verdict, path);
    return;
  }
}

void Tester::try_new_trials(cli::Tested& tested) const {
  const auto start = std::chrono::steady_clock::now();
  const cli::TestOptions& budget = options_->test;
  const std::size_t usual =
      (subject_.control.empty() ? 1 : control_factor) * usual_trials(subject_.property);
  const std::size_t trials = budget.trials.value_or(budget.seconds ? SIZE_MAX : usual);
  std::array<std::string, 2> details;  // Of a comparison that was decided, and of one that was not.
  for (std::size_t k = 0;
       k < trials && (k == 0 || seconds_since(start) < budget.seconds.value_or(1e9)); ++k) {
    const Drawn drawn = draw(subject_, options_->seed, k);
    Verdict verdict = judged(subject_, drawn.trial, Care::quick);
    Counterexample found;
    if (verdict.fails()) {
      found = smallest(drawn, verdict.kind);
      Verdict confirmed = judged(subject_, found.trial, Care::thorough);
      // Shrinking goes by quick comparisons, and may have left a true difference for a false one.
      if (!confirmed.fails()) {
        found = {name_, subject_.control, drawn.trial};
        confirmed = judged(subject_, found.trial, Care::thorough);
      }
      if (confirmed.fails()) {
        count_trial(tested, drawn.trial, verdict);
        fail(tested, found.trial, confirmed, save(found));
        return;
      }
      if (verdict.kind != Verdict::Kind::views)
        throw InputError(
            fmt::format("a trial failed once and not again, so the protocol keeps state "
                        "between runs, or draws from elsewhere than its tape\n{}",
                        verdict.why));
      verdict.kind = Verdict::Kind::undecided;
      verdict.why = "a difference was not confirmed";
    }
    count_trial(tested, drawn.trial, verdict);
    if (verdict.kind != Verdict::Kind::vacuous)
      details.at(verdict.kind == Verdict::Kind::holds ? 0 : 1) = verdict.why;
  }
  if (!details[0].empty()) tested.rows.emplace_back("last comparison", details[0]);
  tested.why = idleness_of(tested.run, subject_.property, details[1]);
}

void Tester::try_controls(cli::Tested& tested) const {
  const std::size_t trials = control_factor * usual_trials(subject_.property);
  for (const auto& [name, code] : subject_.property.controls) {
    const Subject broken = subject_.broken_by(name);
    std::string caught;
    for (std::size_t k = 0; k < trials && caught.empty(); ++k) {
      const Verdict verdict = confirmed_verdict(broken, draw(broken, options_->seed, k).trial);
      if (verdict.fails())
        caught = fmt::format("{} is caught in trial {}: {}", name, k + 1,
                             split(verdict.why, '\n').at(0));
    }
    if (caught.empty()) {
      tested.why += fmt::format(
          "the control {} passed {} trials, as the protocol did: the property checks too little, "
          "or the attacks miss that flaw\n",
          name, trials);
    } else {
      tested.rows.emplace_back("control", caught);
    }
  }
}

Counterexample Tester::smallest(const Drawn& failure, Verdict::Kind kind) const {
  // Runs that do not end are long, so there is a limit on the steps of all tries together.
  std::size_t steps = 0;
  const Trial small = shrunk(subject_, failure, [&](const Trial& trial) {
    if (steps > 15 * std::max(subject_.property.max_steps, Property().max_steps)) return false;
    const Verdict verdict = judged(subject_, trial, Care::quick);
    steps += verdict.execution.steps;
    return verdict.kind == kind;
  });
  Digest digest(small.conditions.network);
  static_cast<void>(execute(subject_, small, {.tap = std::bind_front(&Digest::add, &digest)}));
  return {name_, subject_.control, small, digest.text()};
}

std::string Tester::save(const Counterexample& failure) const {
  const std::string text = failure.text();
  const std::string path = blank(subject_).path_for(options_->failures, text);
  std::error_code error;
  std::filesystem::create_directories(options_->failures, error);
  write_file(path, text);
  return path;
}

void Tester::fail(cli::Tested& tested, const Trial& trial, const Verdict& verdict,
                  const std::string& path) const {
  const Conditions& c = trial.conditions;
  tested.why = verdict.why;
  tested.size = cli::size_of(c);
  tested.file = path;
  tested.command = options_->replay_command(path);
  tested.costs.clear();
  tested.rows.insert(tested.rows.end(),
                     {{"corrupt", cli::abridged(c.corrupt)},
                      {"adversary", adversary_in(c)},
                      {"inputs", text_of(verdict.execution.run.inputs)},
                      {"honest outputs", text_of(verdict.execution.run.outputs)}});
}

cli::Tested Tester::test() const {
  const auto start = std::chrono::steady_clock::now();
  cli::Tested tested = blank(subject_);
  try_saved_failures(tested);
  if (tested.passed()) try_new_trials(tested);
  // A flaw may need other sizes, or another network, than those that were asked for.
  const bool as_written = subject_.control.empty() && !options_->parties && !options_->network;
  if (tested.passed() && as_written) try_controls(tested);
  tested.seconds = seconds_since(start);
  return tested;
}

bool Tester::replay(Counterexample saved, cli::Report& report, std::ostream& out) const {
  require_fit(saved.trial);
  if (options_->shrink) {
    const Verdict first = judged(subject_, saved.trial, Care::quick);
    if (!first.fails()) throw InputError("--shrink needs a run that fails, and this one does not");
    saved = smallest({saved.trial}, first.kind);
    report["file"] = save(saved);
    report.row("saved as", report["file"]);
  }
  const Conditions& c = saved.trial.conditions;
  cli::Explanation explanation({&c, name_, subject_.control}, *options_, out);
  Digest digest(c.network);
  World::Probes probes{.tap = [&](Round round, const Envelope& e) {
    digest.add(round, e);
    explanation.add(round, e);
    // A file without a digest may be of a crash, which would lose the trace.
    if (!saved.messages) explanation.flush(out);
  }};
  explanation.attach(probes);
  const Verdict verdict = judged(subject_, saved.trial, Care::thorough, probes);
  explanation.end_run();

  report["property"] = name_;
  report["control"] = subject_.control;
  report.row("property",
             name_ + (subject_.control.empty() ? "" : ", with the control " + subject_.control));
  report.row("parties", fmt::format("{}, {}hronous", c.n, name_of(c.network, network_names)));
  cli::add_run(report, c, verdict.execution.report);
  report.row("inputs", text_of(verdict.execution.run.inputs));
  report.row("honest outputs", text_of(verdict.execution.run.outputs));
  if (!verdict.fails() && !verdict.why.empty()) report.row("views", verdict.why);
  report["same_messages"] =
      saved.messages ? cli::Json(saved.messages == digest.text()) : cli::Json();
  if (saved.messages)
    report.row("same messages", saved.messages == digest.text()
                                    ? "yes"
                                    : "NO: the file, the protocol or qmpc has changed");
  const bool passed = verdict.kind < Verdict::Kind::undecided;
  report["match"] = passed;
  report["faults"] = passed ? cli::Json::array() : cli::Json::array({verdict.why});
  std::string label = "match";
  const std::string outcome = passed ? "yes" : "NO: " + verdict.why;
  for (const std::string_view line : split(outcome, '\n'))
    report.row(std::exchange(label, ""), std::string(line));

  explanation.write_page(passed, report.table(), [&](World::Probes watching) {
    if (!subject_.property.views || !subject_.property.views->simulator)
      throw InputError("the property has none");
    const Field field(c.prime);
    SeededTape tape(field, Stream(c.seed, "simulator"));
    watching.honest_tape = &tape;
    static_cast<void>(simulate(subject_, saved.trial, watching));
  });
  return passed;
}

}  // namespace qmpc::test
