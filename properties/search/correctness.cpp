#include "properties/search/correctness.hpp"

#include "properties/runs/evaluation.hpp"
#include "properties/trials/subjects.hpp"

namespace qmpc {

Campaign check_family(const Family& family, std::size_t trials, std::uint64_t seed) {
  Campaign campaign;
  campaign.search = search(family, trials, seed, [&](const Scenario& scenario) {
    const Checked checked = check(scenario);
    const Deviations& deviations = checked.report.deviations;
    if (deviations.any()) ++campaign.attacked;
    campaign.deviations.add(deviations);
    for (const Blame& blame : checked.report.blames) campaign.offences.insert(blame.offence);
    return checked.faults.empty();
  });
  return campaign;
}

Search break_family(Family family, std::size_t trials, std::uint64_t seed) {
  family.extra_corrupt_seats = 1;
  return search(family, trials, seed, [](const Scenario& scenario) {
    const Checked checked = check(scenario);
    // An asynchronous protocol gives way by waiting for ever.
    return checked.report.stalled.empty() &&
           checked.faults == conduct_faults(scenario.conditions, checked.report);
  });
}

}  // namespace qmpc
