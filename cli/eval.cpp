#include <cmath>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/explanation.hpp"
#include "cli/progress.hpp"
#include "cli/report.hpp"
#include "cli/room.hpp"
#include "cli/test_report.hpp"
#include "impl/runtime/circuits/builtins.hpp"
#include "properties/costs/estimate.hpp"
#include "properties/engine/flaws.hpp"
#include "properties/engine/proofs.hpp"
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

std::vector<std::string> decimals(const std::vector<Values>& by_party, const Scenario& s) {
  std::vector<std::string> texts;
  for (const Values& value : s.numbers_in(by_party))
    texts.push_back(to_decimal(value, s.notation()));
  return texts;
}

// A party between two owners takes part with a dummy, which is no input of the user's.
void add_inputs(Report& report, const Scenario& s, const Evaluation& e) {
  const std::vector<InputSlot> slots = s.input_slots();
  const auto given = decimals(s.inputs, s);
  const auto effective = decimals(e.ideal.effective_inputs, s);
  PartySet owners;
  PartySet included;
  std::vector<std::string> replaced;
  report["owners"] = Json::array();
  for (std::size_t i = 0; i < slots.size(); ++i) {
    const PartyId owner = slots[i].owner;
    report["owners"].push_back(owner.value());
    owners.insert(owner);
    if (e.ideal.included.contains(owner)) included.insert(owner);
    if (!effective.empty() && effective[i] != given[i])
      replaced.push_back(fmt::format("P{}={}", owner.value(), effective[i]));
  }
  const std::size_t dummies = e.ideal.included.size() - included.size();
  const std::size_t counted = std::max(e.output.included_count, dummies) - dummies;
  report["inputs"] = given;
  report["effective_inputs"] = effective;
  report["included"] = numbers(included);
  report["included_count"] = counted;
  report.row("inputs", abridged(given));
  if (!replaced.empty()) report.row("replaced inputs", abridged(replaced));
  report.row("inputs counted",
             fmt::format("{} of {}{}", counted, owners.size(), s.slots.empty() ? "" : " owners"));
}

void add_receivers(Report& report, const Circuit& circuit) {
  std::vector<std::string> words;
  for (std::size_t k = 0; k < circuit.outputs.size(); ++k) {
    const std::optional<PartyId> to =
        circuit.receivers.empty() ? std::nullopt : circuit.receivers[k];
    report["revealed_to"].push_back(to ? Json(to->value()) : Json("all"));
    words.push_back(to ? fmt::format("P{}", to->value()) : "all");
  }
  if (!circuit.receivers.empty()) report.row("revealed to", fmt::to_string(fmt::join(words, " ")));
}

void add_sizes(Report& report, const Scenario& s) {
  const std::string seating = name_of(s.seating, seating_names);
  report["quorum_size"] = s.quorum_size;
  report["gadget"] = seating;
  report["cmpc"] = name_of(s.conditions.cmpc, cmpc_names);
  report["field"] = std::to_string(s.conditions.prime);
  std::string seats = fmt::format("in quorums of {}, {} gadget", s.quorum_size, seating);
  if (s.seating == Seating::committee)
    seats = fmt::format("of which the first {} compute", s.quorum_size);
  if (s.seating == Seating::random_committee)
    seats = fmt::format("of which a random {} compute", s.quorum_size);
  const std::size_t quorums = s.design().quorum_count(s.conditions.n);
  if (s.seating == Seating::disjoint)
    seats = fmt::format("in {} of {}", counted(quorums, "disjoint quorum"), s.quorum_size);
  report["quorum_count"] = quorums;
  report.row("parties", fmt::format("{}, {}, {}hronous", s.conditions.n, seats,
                                    name_of(s.conditions.network, network_names)));
  if (s.conditions.cmpc == Cmpc::bgw) return;
  report.row("CMPC", s.design().places_gates()
                         ? "linear, with gates placed together and no gadgets: beyond the paper"
                         : fmt::format("linear, with f = {}", s.committee().f));
}

void add_names(Report& report, const Scenario& s, const std::vector<std::string>& outputs) {
  const CircuitNames& names = s.names;
  const std::vector<InputSlot> slots = s.input_slots();
  if (!names.inputs.empty()) {
    report["input_names"] = names.inputs;
    std::vector<std::string> owners;
    owners.reserve(names.inputs.size());
    for (std::size_t i = 0; i < names.inputs.size(); ++i)
      owners.push_back(fmt::format("P{}:{}", slots[i].owner.value(), names.inputs[i]));
    report.row("named inputs", abridged(owners));
  }
  if (names.outputs.empty() || outputs.empty()) return;
  std::string label = "named outputs";
  for (const auto& [name, k] : names.outputs) {
    report["named_outputs"][name] = outputs[k];
    report.row(std::exchange(label, ""), fmt::format("{} = {}", name, outputs[k]));
  }
}

void add_phases(Report& report, const Scenario& s, const Evaluation& e) {
  report["schedule"] = s.has_schedule() ? Json(name_of(s.schedule, schedule_names)) : Json();
  if (s.has_schedule())
    report.row("schedule", s.schedule == Schedule::printed
                               ? "printed: Protocol 1 step by step"
                               : "pipelined, with masks made ahead: beyond the paper");
  report["group"] = e.group;
  if (e.group > 0)
    report.row(
        "simulated",
        fmt::format("in groups of {}, each with an adversary that sees only that group", e.group));
  report["phases"] = nullptr;
  if (!e.phases) return;
  for (const auto& [name, cost] :
       {std::pair("offline", e.phases->offline), {"online", e.phases->online}}) {
    report["phases"][name] = cost_json(cost);
    report.row(name, fmt::format("{} rounds, {:.0f} elements on average", cost.latency,
                                 cost.elements_mean));
  }
}

// Results wrap around at it.
std::string modulus_of(const Scenario& s) {
  if (s.integers) return fmt::format(", modulo 2^{}", s.integers->type.width);
  return s.circuit.domain == Domain::field ? fmt::format(", modulo {}", s.conditions.prime) : "";
}

std::pair<const char*, const char*> cause_of_failure(const Scenario& s, const Evaluation& e) {
  if (e.building && !e.building->string) {
    return {"no-quorums",
            building_risk(s.conditions).value_or(1) < 1
                ? "Build-Quorums failed, whose chance is within the failure bound for any adversary"
                : "Build-Quorums failed. No bound holds at these sizes and this t, so the "
                  "adversary may have forced it"};
  }
  if (e.bad_quorums > 0) return {"bad-quorum", "a bad quorum, and not a fault of the protocol"};
  if (!s.control.empty()) return {"control", "the flaw that this scenario puts in on purpose"};
  return {"protocol", "a fault of the protocol, since every quorum was good"};
}

// The faults of the run, and that of its comparison of views if it has one.
std::vector<std::string> with_views(std::vector<std::string> faults, const Scenario& s,
                                    Report& report) {
  if (!s.views) return faults;
  constexpr std::array<std::string_view, 3> outcomes{"same", "different", "inconclusive"};
  const Worlds worlds(s, s.views->subjects);
  const Comparison found = compare_as(*s.views, s.conditions.prime,
                                      worlds.real(flaws::named(s.control)), worlds.ideal());
  const std::string outcome = name_of(found.outcome, outcomes);
  const std::string method = name_of(s.views->method, ViewTest::method_names);
  report["views"] = {
      {"method", method}, {"outcome", outcome}, {"runs", found.runs}, {"detail", found.detail}};
  report.row("views", fmt::format("{}, by the {} method: {}", outcome, method, found.detail));
  if (!found.same())
    faults.emplace_back(found.different() ? "the views differ" : "the views could not be compared");
  return faults;
}

bool report_mpc(const Scenario& s, const World::Probes& probes, Report& report) {
  const Evaluation e = evaluate(s, probes);
  const auto real = shown_outputs(s, e);
  const auto ideal = output_values(s.circuit, e.ideal.output_wires, s.notation());
  report["outputs"] = real;
  report["ideal_outputs"] = ideal;
  report["bad_quorums"] = e.bad_quorums;
  report["gates"] = s.circuit.gates.size();
  report["gadgets"] = e.gadgets;

  report.row("circuit",
             fmt::format("{}: {} gates{}", s.circuit_name, s.circuit.gates.size(), modulus_of(s)));
  add_sizes(report, s);
  if (e.building) add_building(report, s.conditions, *e.building);
  add_failure_bound(report, s.design().failure_bound(s.population()),
                    s.builds_quorums() ? building_risk(s.conditions) : 0);
  if (e.bad_quorums > 0)
    report.row("bad quorums", fmt::format("{}, so the theorems promise nothing", e.bad_quorums));
  add_run(report, s.conditions, e.report, assumptions(s));
  add_phases(report, s, e);
  add_inputs(report, s, e);
  report.row("real outputs", fmt::to_string(fmt::join(real, " ")));
  report.row("ideal outputs", fmt::to_string(fmt::join(ideal, " ")));
  add_receivers(report, s.circuit);
  add_names(report, s, real);
  const std::vector<std::string> faults = with_views(e.faults, s, report);
  add_verdict(report, faults);
  report["cause"] = nullptr;
  if (!faults.empty()) {
    const auto [key, text] = cause_of_failure(s, e);
    report["cause"] = key;
    report.row("cause", text);
  }
  return faults.empty();
}

// The honest members of Q_1 have the results, or else all honest parties.
void add_results(Report& report, const Scenario& s, const Outputs& outputs) {
  const Roster members = s.quorums().front();
  report["results"] = Json::array();
  for (const auto& [party, values] : outputs) {
    std::vector<std::string> texts;
    for (const Element value : values) texts.push_back(std::to_string(value.residue));
    const auto seat = static_cast<std::size_t>(std::ranges::find(members, party) - members.begin());
    const bool sits = seat < members.size();
    report["results"].push_back(
        {{"party", party.value()}, {"seat", sits ? Json(seat) : Json()}, {"values", texts}});
    report.row(fmt::format("P{}{}", party.value(), sits ? fmt::format(", seat {}", seat) : ""),
               texts.empty() ? "nothing" : abridged(texts));
  }
}

bool report_subprotocol(const Scenario& s, const World::Probes& probes, Report& report) {
  const Checked checked = check(s, probes);
  report["subject"] = s.subject;
  report.row("protocol", s.subject);
  add_sizes(report, s);
  add_run(report, s.conditions, checked.report);
  add_results(report, s, checked.outputs);
  const std::vector<std::string> faults = with_views(checked.faults, s, report);
  add_verdict(report, faults);
  if (!checked.witness.empty()) report.row("witness", checked.witness);
  return faults.empty();
}

void show_progress(Progress& progress, Estimate& expected, World::Probes& probes) {
  const auto ranks = static_cast<double>(probes.cluster == nullptr ? 1 : probes.cluster->size());
  probes.finished = [&, ranks](InstanceId instance) {
    progress.advance(ranks * expected.share_of_instance[instance.stage]);
  };
  probes.passed = [&, ranks](std::size_t messages) {
    progress.advance(ranks * expected.share_of_message * static_cast<double>(messages));
  };
}

// `conclude` gets the digest of the messages. Without it none is worked out.
bool run_scenario(const Scenario& scenario, const Options& options, const Console& console,
                  const std::function<void(const std::string&, Report&)>& conclude,
                  const std::function<void()>& once_admitted = {}) {
  // A transcript is one sequence and a flaw has one state, and so they need one process.
  const bool explained = Explanation::wanted(options);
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
  if (explained) explanation.emplace(scenario, options, console).attach(probes);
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
      passed =
          (scenario.subject == "mpc" ? report_mpc : report_subprotocol)(scenario, flawed, report);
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
  if (explanation) explanation->write_page(passed, report.table());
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

void refuse_idle_filters(const Options& options) {
  for (const char* filter : {"--party", "--instance", "--marked", "--whole"}) {
    if (options.given.contains(filter) && !Explanation::wanted(options))
      throw InputError(fmt::format("{} requires --trace or --html", filter));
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
  console.note(
      fmt::format("shrunk from {} to {}, and saved as {}", size_of(failure), size_of(small), path));
  return saved_run_from(text);
}

}  // namespace

bool eval(const Options& options, const Console& console) {
  refuse_idle_filters(options);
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
  refuse_idle_filters(options);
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
