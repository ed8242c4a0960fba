#include "runs/trials/subjects.hpp"

#include <fmt/format.h>

#include "runs/trials/agreement.hpp"
#include "runs/trials/table.hpp"

namespace qmpc {
namespace {

std::unique_ptr<Trial> make_trial(const Scenario& scenario) {
  if (scenario.inputs.empty()) throw InputError("the trial of a subprotocol needs an input");
  std::unique_ptr<Trial> trial;
  if (scenario.subject == "coin") trial = std::make_unique<CoinTrial>(scenario, 0);
  if (scenario.subject == "common-subset") trial = std::make_unique<SubsetTrial>(scenario, 0);
  if (scenario.subject == "ba" || scenario.subject == "quorum-ba" ||
      scenario.subject == "feldman-micali")
    trial = std::make_unique<BaTrial>(scenario, 0);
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

}  // namespace

const std::vector<std::string>& subject_names() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all{"ba",        "quorum-ba", "feldman-micali",
                                 "broadcast", "coin",      "common-subset"};
    boost::hana::for_each(subject_table, [&](auto row) { all.emplace_back(row.name); });
    return all;
  }();
  return names;
}

Checked check(const Scenario& scenario, const World::Probes& probes) {
  if (scenario.subject == "mpc") {
    Evaluation evaluation = evaluate(scenario, probes);
    return {std::move(evaluation.report), {}, std::move(evaluation.faults)};
  }
  const std::unique_ptr<Trial> trial = make_trial(scenario);
  World world(scenario.conditions, probes);
  Checked checked;
  if (scenario.conditions.network == Network::sync) {
    checked.report =
        world.run([&](Party& party) { return trial->play(party, world.tools(), checked.outputs); });
  } else {
    checked.report = world.run_async(
        [&](AsyncParty& party) { trial->start(party, world.async_tools(), checked.outputs); },
        scenario.quorum_size);
    // Only AVSS, under a corrupt dealer, may rightly never finish.
    for (const auto& [party, output] : checked.outputs) {
      if (output.empty() && scenario.subject != "vss-share") checked.report.stalled.insert(party);
    }
  }
  checked.faults = conduct_faults(scenario.conditions, checked.report);
  const bool comparable = checked.report.stalled.empty() && !checked.outputs.empty();
  if (!comparable || checked.outputs != trial->allowed(checked.outputs)) {
    checked.faults.emplace_back("the functionality cannot give these honest outputs");
  }
  return checked;
}

}  // namespace qmpc
