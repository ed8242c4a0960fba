#include "properties/engine/model_check.hpp"

#include <fmt/format.h>

#include "properties/engine/engine.hpp"

namespace qmpc {

const Proofs* proofs_for(Finding& finding, const Effort& effort) {
  const Proofs* proofs = effort.proofs ? Proofs::find() : nullptr;
  if (proofs != nullptr) {
    finding.theorems = proofs->theorems();
    return proofs;
  }
  finding.skipped = true;
  finding.summary =
      effort.proofs ? "this build has not checked the proofs" : "the proofs were not asked for";
  return nullptr;
}

namespace {

void hold_to_model(Finding& finding, const Proofs& proofs, const Families& families,
                   const Effort& effort) {
  finding.idealised = {Ideal::quorums};
  Reach reach;
  std::size_t attacked = 0;
  // The model's outputs are proved to be those of Coq's functionality, so this also holds that to
  // spec/. A hurried run leaves it out, since it is for scoring the replay alone.
  const auto difference = [&](const Scenario& s) {
    Checked run;
    std::optional<std::string> found = proofs.replay(s, {}, &run);
    if (!found && !effort.hurried && !run.faults.empty())
      found = "the code and the model agree, but " + run.faults.front();
    reach.add(s);
    attacked += run.report.deviations.any() ? 1U : 0U;
    return found;
  };
  for (const auto& [family, trials] : families) {
    const Search found = search(
        family, effort.trials(trials), effort.seed_of(finding.trials),
        [&](const Scenario& s) { return !difference(s); }, !effort.hurried);
    finding.trials += found.trials;
    if (!found.counterexample) continue;
    finding.fail(Failure::fault, difference(*found.counterexample).value_or(""),
                 found.counterexample);
    return;
  }
  finding.scope = "generated attacks: " + reach.text();
  finding.require(attacked > 0, "no adversary ever deviated", Failure::undecided);
  finding.conclude(
      fmt::format("each honest seat drew, sent, blamed and output what the model does, in {}; {} "
                  "with deviations; {}",
                  finding.scope, attacked, zero_failure_bound(finding.trials)));
}

Control noticed_by_replay(const Family& flawed, const Effort& effort) {
  Judgement last;
  const auto same = [&](Scenario s) { return !(last = judged(Judge::model, s)).fails(); };
  const bool caught = search(flawed, 500, effort.seed, same, false).counterexample.has_value();
  return {flaws::named(flawed.control).name, caught, last.why};
}

}  // namespace

Check held_to_model(const char* id, const Families& families, const std::vector<Family>& controls) {
  Property property{Judge::model, {}, {}};
  for (const auto& [family, trials] : families) property.families.push_back(family);
  for (const Family& flawed : controls) property.controls.push_back(flawed.control);
  const auto run = [families, controls](const Effort& effort) {
    Finding finding{Evidence::sampled};
    const Proofs* proofs = proofs_for(finding, effort);
    if (proofs == nullptr) return finding;
    hold_to_model(finding, *proofs, families, effort);
    if (effort.hurried || !finding.passed) return finding;
    for (const Family& flawed : controls)
      finding.controls.push_back(noticed_by_replay(flawed, effort));
    return finding;
  };
  return testable({id, run}, std::move(property));
}

}  // namespace qmpc
