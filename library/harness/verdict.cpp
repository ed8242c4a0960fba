#include "library/harness/verdict.hpp"

#include <filesystem>

#include <gtest/gtest-spi.h>

#include "library/harness/supervisor.hpp"
#include "properties/views/compare.hpp"
#include "properties/views/recorder.hpp"
#include "runs/words.hpp"

namespace qmpc::test {
namespace {

using Kind = Verdict::Kind;

// The invariant's first failed assertion, which GoogleTest is not to see.
std::optional<std::string> objection_to(const Run& run, const Property& property) {
  if (!property.invariant.holds) return std::nullopt;
  ::testing::TestPartResultArray results;
  try {
    const ::testing::ScopedFakeTestPartResultReporter reporter(&results);
    if (const auto result = property.invariant.holds(run); !result)
      return fmt::format("the invariant is false\n{}", result.message());
  } catch (const rc::detail::CaseResult& result) {
    if (result.type == rc::detail::CaseResult::Type::Failure) return result.description;
  } catch (...) {
    return "the invariant threw: " + current_complaint();
  }
  for (int k = 0; k < results.size(); ++k) {
    const ::testing::TestPartResult& part = results.GetTestPartResult(k);
    if (!part.failed()) continue;
    const std::filesystem::path file = part.file_name() == nullptr ? "" : part.file_name();
    return fmt::format("the invariant fails at {}:{}\n{}", file.filename().string(),
                       part.line_number(), part.summary());
  }
  return std::nullopt;
}

// Ends a comparison in which one of the many runs went wrong.
struct Spoilt {
  std::string why;
};

Sampler world_of(const Subject& subject, Trial trial, bool ideal) {
  trial.conditions.monitored = false;
  return [&subject, trial, ideal](Tape& tape) {
    Recorder recorder(trial.conditions);
    const World::Probes probes{.honest_tape = &tape, .tap = recorder.tap()};
    const Execution e = (ideal ? simulate : execute)(subject, trial, probes);
    if (!e.mistake.empty())
      throw Spoilt{(ideal ? "in the simulator, " : "on other tapes, ") + e.mistake};
    if (ideal && e.cut && !e.stall.empty()) throw Spoilt{"in the simulator, " + e.stall};
    View view = recorder.view();
    if (subject.property.views->other_inputs) return view;
    for (const auto& [seat, output] : e.run.outputs) {
      if (!e.run.field.contains_all(output)) throw Spoilt{"an output is outside the field"};
      view.add_output(0, PartyId(seat.value() + 1), output);
    }
    return view;
  };
}

Trial on_other_inputs(const Views& views, const Run& run, Trial trial) {
  for (const auto& [seat, input] : views.other_inputs(run)) {
    if (!run.committee.contains(seat) || !run.field.contains_all(input))
      throw InputError("other_inputs names no seat, or a value outside the field");
    if (!run.honest(seat) && input != run.inputs.at(seat))
      throw InputError("other_inputs changes the input of a corrupt seat, which that seat knows");
    trial.inputs[seat.value()] = input;
  }
  return trial;
}

std::size_t runs_for(ViewMethod method, Care care) {
  if (method == ViewMethod::relations) return care == Care::quick ? 3 : 20;
  if (method == ViewMethod::exact) return care == Care::quick ? 44 : thorough_probes;
  return 800;
}

void compare_views(const Subject& subject, const Trial& trial, Care care, Verdict& verdict) {
  const Views& views = *subject.property.views;
  const Trial other =
      views.other_inputs ? on_other_inputs(views, verdict.execution.run, trial) : trial;
  if (views.other_inputs && other.inputs == trial.inputs) {
    verdict.kind = Kind::vacuous;
    return;
  }
  try {
    const Comparison found = compare_as(
        {views.method, trial.conditions.seed, runs_for(views.method, care)}, trial.conditions.prime,
        world_of(subject, trial, false), world_of(subject, other, !views.other_inputs));
    verdict.why = found.detail;
    if (found.same()) return;
    verdict.kind = found.different() ? Kind::views : Kind::undecided;
    if (found.different()) verdict.why = "the views differ: " + found.detail;
    if (views.other_inputs)
      verdict.why +=
          "\nthe ideal world is here the protocol on " + text_of(run_of(subject, other).inputs);
  } catch (const Spoilt& spoilt) {
    verdict.kind = Kind::mistake;
    verdict.why = spoilt.why;
  }
}

}  // namespace

Verdict judge(const Subject& subject, const Trial& trial, Care care, const World::Probes& probes) {
  const Property& property = subject.property;
  Verdict verdict{.execution = execute(subject, trial, probes)};
  const Execution& e = verdict.execution;
  const auto failing = [&](Kind kind, const std::string& why) {
    verdict.kind = kind;
    verdict.why = why;
    return verdict;
  };
  // Beyond the threshold nobody's blame is sound.
  if (!e.wrong_blame.empty() && !subject.beyond_threshold())
    return failing(Kind::blame, e.wrong_blame);
  if (!e.mistake.empty()) return failing(Kind::mistake, e.mistake);
  if (!e.stall.empty() && (!property.must_finish || property.must_finish(e.run)))
    return failing(Kind::stall, e.stall);
  if (const auto objection = objection_to(e.run, property))
    return failing(Kind::invariant, *objection);

  if (!e.report.monitor_faults.empty())
    return failing(Kind::monitor,
                   "the monitor objects: " + e.report.monitor_faults.front() +
                       "\nif the protocol means to do that, set `monitored` to false");
  if (property.views) compare_views(subject, trial, care, verdict);
  return verdict;
}

}  // namespace qmpc::test
