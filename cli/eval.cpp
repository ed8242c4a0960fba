#include <cmath>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/common/explanation.hpp"
#include "cli/common/report.hpp"
#include "cli/common/test_report.hpp"
#include "cli/progress.hpp"
#include "cli/room.hpp"
#include "cli/run_report.hpp"
#include "impl/runtime/circuits/builtins.hpp"
#include "properties/costs/estimate.hpp"
#include "properties/engine/flaws.hpp"
#include "properties/engine/proofs.hpp"
#include "properties/engine/property.hpp"
#include "properties/engine/worlds.hpp"
#include "runs/digest.hpp"
#include "runs/evaluation.hpp"
#include "runs/formats/files.hpp"
#include "runs/formats/scenario_file.hpp"
#include "runs/parallel.hpp"
#include "runs/trials/subjects.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {
namespace {

void show_progress(Progress& progress, Estimate& expected, World::Probes& probes) {
  const auto ranks = static_cast<double>(probes.cluster == nullptr ? 1 : probes.cluster->size());
  probes.finished = [&, ranks](InstanceId instance) {
    progress.advance(ranks * expected.share_of_instance[instance.stage]);
  };
  probes.passed = [&, ranks](std::size_t messages) {
    progress.advance(ranks * expected.share_of_message * static_cast<double>(messages));
  };
}

void simulate(const Scenario& s, const World::Probes& probes) {
  const Field field(s.conditions.prime);
  SeededTape tape(field, Stream(s.conditions.seed, "simulator"));
  const Worlds worlds(s);
  static_cast<void>(worlds.ideal(probes)(tape));
}

// `conclude` gets the digest of the messages. Without it none is worked out.
bool run_scenario(const Scenario& scenario, const Options& options, const Console& console,
                  const std::function<void(const std::string&, Report&)>& conclude,
                  const std::function<void()>& once_admitted = {}) {
  // A transcript is one sequence and a flaw has one state, and so they need one process.
  const bool explained = options.explains();
  const bool alone = explained || !scenario.control.empty();
  World::Probes probes{.cluster = alone ? nullptr : console.cluster_for(scenario.conditions)};
  if (probes.cluster == nullptr && !console.leads()) return true;
  const bool tapped = conclude || explained;
  Estimate expected;
  Estimate estimate_on_one_core;  // For the report, which is the same on any machine.
  if (scenario.subject == "mpc") {
    const Profile profile = Profile::of(scenario.circuit, scenario.conditions.n, scenario.design());
    const std::size_t workers = tapped ? 1 : thread_count();
    const RunShape shape = RunShape::of(scenario, probes.cluster == nullptr ? workers : 1);
    expected = estimate(profile, shape);
    estimate_on_one_core = estimate(profile, RunShape::of(scenario, 1));
    make_room(profile, shape, memory_available(),
              options.force || scenario.conditions.has_stand_ins(), console.err);
  }
  std::optional<Explanation> explanation;
  if (explained) {
    explanation
        .emplace(Story{&scenario.conditions, scenario.subject, scenario.control}, options,
                 options.json ? console.err : console.out)
        .attach(probes);
  }
  if (once_admitted) once_admitted();
  Report report;
  Digest digest(scenario.conditions.network);
  bool passed = false;
  {
    Progress progress(console.err);
    if (tapped) {
      probes.tap = [&](Round round, const Envelope& e) {
        if (conclude) digest.add(round, e);
        if (explanation) explanation->add(round, e);
      };
    }
    if (!options.trace && Progress::wanted()) show_progress(progress, expected, probes);
    flaws::with_control(scenario, probes, [&](const World::Probes& flawed) {
      passed = run_and_report(scenario, flawed, report);
    });
    if (explanation) explanation->end_run();
  }
  if (!scenario.control.empty()) {
    report["control"] = scenario.control;
    report.row("control", "the honest parties have a flaw: " + flaws::named(scenario.control).name);
  }
  if (scenario.subject == "mpc") {
    report["estimated_seconds"] = estimate_on_one_core.seconds;
    report["estimated_bytes"] = std::round(estimate_on_one_core.bytes);
  }
  if (conclude) conclude(digest.text(probes.cluster), report);
  if (explanation)
    explanation->write_page(passed, report.table(), std::bind_front(simulate, scenario));
  report.print(console.out, options.json);
  return passed;
}

void refuse_to_write_over_inputs(const Options& options, const char* option,
                                 const std::string& path) {
  if (is_stream(path)) return;
  std::vector<std::string> read = options.input_files;
  if (std::ranges::count(builtin_names, options.circuit) == 0) read.push_back(options.circuit);
  read.push_back(options.scenario_file);
  if (options.circuit_info) read.push_back(*options.circuit_info);
  for (const std::string& input : read) {
    if (std::error_code error; std::filesystem::equivalent(input, path, error))
      throw InputError(fmt::format("{} would write over {}, which this run reads", option, input));
  }
}

// The file is written before the run, so that a crash leaves it, and again with the digest. A run
// that is refused midway leaves what was there before.
bool run_and_save(const Scenario& scenario, const Options& options, const Console& console) {
  const std::string& path = options.save.value();
  const bool writes = console.leads();
  std::optional<std::string> earlier;
  const auto save_first = [&] {
    if (!writes) return;
    std::error_code error;
    const bool replaces = !is_stream(path) && std::filesystem::exists(path, error);
    std::optional<std::string> old = replaces ? std::optional(read_file(path)) : std::nullopt;
    write_file(path, scenario_to_text(scenario));
    earlier = std::move(old);
  };
  const auto save_again = [&](const std::string& digest, Report& /*report*/) {
    if (writes && !is_stream(path)) write_file(path, scenario_to_text(scenario, digest));
  };
  const auto restore = [&] {
    if (earlier) write_file(path, *earlier);
  };
  try {
    return run_scenario(scenario, options, console, save_again, save_first);
  } catch (const InputError&) {
    restore();
    throw;
  } catch (const std::bad_alloc&) {
    restore();
    throw;
  }
}

// A protocol by itself takes what it needs from a circuit, and runs in ideal quorums.
Request request_of(const Options& options) {
  Request request = options;
  if (std::ranges::count(subject_names(), request.subject) == 0)
    throw InputError(fmt::format("unknown protocol {}; choose from {}", excerpt(request.subject),
                                 fmt::join(subject_names(), ", ")));
  if (request.circuit.empty() && !options.given.contains("--protocol"))
    throw InputError("circuit is required, unless --protocol names one protocol to run");
  if (request.circuit.empty()) request.circuit = "product";
  if (request.subject != "mpc" && request.subject != "build-quorums")
    request.ideal.emplace_back("quorums");
  return request;
}

SavedRun shrink_and_save(const SavedRun& saved, const Options& options, const Console& console) {
  const Judge judge = options.on_model ? Judge::model : judge_of(saved.scenario);
  Scenario failure = saved.scenario;
  if (!judged(judge, failure).fails())
    throw InputError("--shrink needs a scenario that fails, and this one does not");
  const std::string path = options.save.value_or(
      std::filesystem::path(options.scenario_file).replace_extension(".shrunk.json"));
  std::error_code error;
  if (!options.save && is_stream(options.scenario_file))
    throw InputError("--shrink needs --save when it reads a stream");
  if (std::filesystem::equivalent(path, options.scenario_file, error))
    throw InputError("--save would write over the scenario that is being shrunk");
  if (console.leads()) check_writable(path);
  const Scenario small = smallest_failure(judge, failure);
  const std::string text = failure_text(small);
  if (console.leads()) write_file(path, text);
  console.note(fmt::format("shrunk from {} to {}, and saved as {}",
                           size_of(failure.conditions, failure.quorum_size),
                           size_of(small.conditions, small.quorum_size), path));
  return saved_run_from(text);
}

}  // namespace

bool eval(const Options& options, const Console& console) {
  options.refuse_idle_filters();
  const Request request = request_of(options);
  if (options.save) refuse_to_write_over_inputs(options, "--save", *options.save);
  if (options.html) refuse_to_write_over_inputs(options, "--html", *options.html);
  std::vector<std::string> notes;
  const Scenario scenario = scenario_from(request, notes);
  if (const auto assumption = size_assumption(scenario))
    notes.push_back("this size is outside the theorems. The run assumes that " + *assumption);
  for (const std::string& note : notes) console.note(note);
  return options.save ? run_and_save(scenario, options, console)
                      : run_scenario(scenario, options, console, {});
}

bool replay(const Options& options, const Console& console) {
  console.ignore(options, {"--seed"}, "a scenario has its own");
  options.refuse_idle_filters();
  if (options.html) refuse_to_write_over_inputs(options, "--html", *options.html);
  SavedRun saved = parse_file(options.scenario_file, saved_run_from, options.read);
  if (options.on_model && Proofs::find() == nullptr)
    throw InputError("--model needs the replayer, which `./check proofs` builds");
  if (options.shrink) saved = shrink_and_save(saved, options, console);
  std::optional<std::string> difference;
  if (options.on_model) {
    flaws::with_control(saved.scenario, {}, [&](const World::Probes& probes) {
      difference = Proofs::find()->replay(saved.scenario, probes);
    });
  }
  const bool matches =
      run_scenario(saved.scenario, options, console, [&](const std::string& digest, Report& r) {
        r["same_messages"] = saved.messages ? Json(saved.messages == digest) : Json();
        const std::string other =
            "NO: the file has changed, or the protocols have since release " + saved.release;
        const std::string known = saved.messages == digest ? "yes" : other;
        r.row("same messages", saved.messages ? known : "unknown: the file has no digest");
        if (!options.on_model) return;
        r["model"] = {{"same", !difference},
                      {"difference", difference ? Json(*difference) : Json()}};
        r.row("model", difference ? "DIFFERS at " + *difference : "each honest seat does the same");
      });
  return matches && !difference;
}

}  // namespace qmpc::cli
