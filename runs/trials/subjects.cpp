#include "runs/trials/subjects.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "runs/trials/agreement.hpp"
#include "runs/trials/graded.hpp"
#include "runs/trials/table.hpp"

namespace qmpc {
namespace {

std::unique_ptr<Trial> make_trial(const Scenario& scenario) {
  if (scenario.inputs.empty()) throw InputError("the trial of a subprotocol needs an input");
  std::unique_ptr<Trial> trial;
  if (scenario.subject == "coin") trial = std::make_unique<CoinTrial>(scenario, 0);
  if (scenario.subject == "crusader") trial = std::make_unique<CrusaderTrial>(scenario, 0);
  if (scenario.subject == "gradecast") trial = std::make_unique<GradecastTrial>(scenario, 0);
  if (scenario.subject == "graded-vss") trial = std::make_unique<GradedVssTrial>(scenario, 0);
  if (scenario.subject == "thresh-count") trial = std::make_unique<CountTrial>(scenario, 0);
  if (scenario.subject == "common-subset") trial = std::make_unique<SubsetTrial>(scenario, 0);
  if (scenario.subject == "ba" || scenario.subject == "quorum-ba" ||
      scenario.subject == "feldman-micali")
    trial = std::make_unique<BaTrial>(scenario, 0);
  if (scenario.subject == "member-cmpc") trial = std::make_unique<CmpcTrial>(scenario, 0);
  if (scenario.subject == "broadcast") trial = std::make_unique<BroadcastTrial>(scenario, 0);
  for_each_subject(scenario.conditions.network, [&]<class Row>(Row row) {
    if constexpr (std::derived_from<typename Row::Protocol, Trial>) {
      if (scenario.subject == row.name)
        trial = std::make_unique<typename Row::Protocol>(scenario, 0);
    }
  });
  if (!trial) {
    throw InputError(fmt::format("unknown subject '{}'; choose from {}", scenario.subject,
                                 fmt::join(subject_names(), ", ")));
  }
  return trial;
}

std::string wrong_output(const std::string& party, const Values& output, const Values& due) {
  const auto text = [](const Values& values) {
    std::vector<std::uint64_t> residues;
    for (const Element value : values) residues.push_back(value.residue);
    return fmt::format("[{}]", fmt::join(residues, " "));
  };
  return fmt::format("{} has {}, where the functionality gives {}", party, text(output), text(due));
}

Checked check_building(const Conditions& c, std::size_t q, World::Probes probes) {
  const Blueprint blueprint = smallest_blueprint(c);
  const auto* graph = std::get_if<ElectionGraph>(&blueprint);
  const QuorumBuilding built = build_quorums(c, blueprint, probes, q);
  Checked checked{built.report, {}, built.report.monitor_faults};
  const auto require = [&](bool holds, const char* otherwise) {
    if (!holds) checked.faults.emplace_back(otherwise);
  };
  require(built.string.has_value(), "the honest parties did not agree on a string");
  require(built.informed == c.n - c.corrupt.size(), "an honest party missed the string");
  // Certified sizes allow for captured elections below the top.
  require(graph == nullptr ? built.elections.rbegin()->second.legitimate
                           : built.bad_elections == 0 && lost_winners(*graph, built) == 0,
          "an honest winner did not get its seats");
  // What the adversary could choose would come out the same on other honest tapes.
  if (checked.faults.empty() && c.seed % 2 == 0) {
    const Field field;
    SeededTape other(field, Stream(c.seed, "other tapes"));
    probes.honest_tape = &other;
    probes.tap = {};
    const QuorumBuilding again = build_quorums(c, blueprint, probes, q);
    require(again.string != built.string, "the string does not depend on the honest tapes");
    const auto winners = [](const auto& entry) { return entry.second.winners; };
    require(built.layers == 0 || graph == nullptr ||
                !std::ranges::equal(again.elections, built.elections, {}, winners, winners),
            "the winners do not depend on the honest tapes");
  }
  return checked;
}

}  // namespace

const std::vector<std::string>& subject_names() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all{"ba",       "quorum-ba",     "feldman-micali", "broadcast",
                                 "coin",     "common-subset", "gradecast",      "graded-vss",
                                 "crusader", "thresh-count",  "build-quorums",  "member-cmpc"};
    boost::hana::for_each(subject_table, [&](auto row) { all.emplace_back(row.name); });
    return all;
  }();
  return names;
}

Checked check(const Scenario& scenario, const World::Probes& probes) {
  if (scenario.subject == "mpc") {
    Evaluation evaluation = evaluate(scenario, probes);
    Checked checked{std::move(evaluation.report), {}, std::move(evaluation.faults)};
    if (!checked.faults.empty() && evaluation.output.wires != evaluation.ideal.output_wires)
      checked.witness =
          wrong_output("an honest party", evaluation.output.wires, evaluation.ideal.output_wires);
    return checked;
  }
  if (scenario.subject == "build-quorums")
    return check_building(scenario.conditions, scenario.quorum_size, probes);
  const std::unique_ptr<Trial> trial = make_trial(scenario);
  if (probes.recording != nullptr) dynamic_cast<SeatTrial&>(*trial).record_in(*probes.recording);
  const Scenario for_twins = scenario.for_twins();
  const std::unique_ptr<Trial> twin =
      scenario.conditions.has_twins() ? make_trial(for_twins) : nullptr;
  World world(scenario.conditions, probes);
  const auto trial_of = [&](const auto& party) {
    return world.is_twin(party) ? twin.get() : trial.get();
  };
  Checked checked;
  if (scenario.conditions.network == Network::sync) {
    checked.report = world.run(
        [&](Party& party) { return trial_of(party)->play(party, world.tools(), checked.outputs); });
  } else {
    checked.report = world.run_async(
        [&](AsyncParty& party) {
          trial_of(party)->start(party, world.async_tools(), checked.outputs);
        },
        scenario.quorum_size);
    // Only AVSS, under a corrupt dealer, may rightly never finish.
    for (const auto& [party, output] : checked.outputs) {
      if (output.empty() && scenario.subject != "vss-share") checked.report.stalled.insert(party);
    }
  }
  checked.faults = conduct_faults(scenario.conditions, checked.report);
  const bool comparable = checked.report.stalled.empty() && !checked.outputs.empty();
  const Outputs allowed = comparable ? trial->allowed(checked.outputs) : Outputs();
  if (comparable && checked.outputs == allowed) return checked;
  checked.faults.emplace_back("the functionality cannot give these honest outputs");
  for (const auto& [party, due] : allowed) {
    const auto own = checked.outputs.find(party);
    if (checked.witness.empty() && own != checked.outputs.end() && own->second != due)
      checked.witness = wrong_output(fmt::format("P{}", party.value()), own->second, due);
  }
  return checked;
}

}  // namespace qmpc
