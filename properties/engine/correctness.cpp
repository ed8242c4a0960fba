#include "properties/engine/correctness.hpp"

#include <fmt/format.h>

#include "properties/engine/property.hpp"
#include "properties/engine/tails.hpp"
#include "runs/evaluation.hpp"
#include "runs/trials/subjects.hpp"

namespace qmpc {

namespace {

// An asynchronous protocol gives way by waiting for ever.
bool has_right_outputs(const Scenario& scenario, const Checked& checked) {
  return checked.report.stalled.empty() &&
         checked.faults == conduct_faults(scenario.conditions, checked.report);
}

// Blame and the monitor are our own additions, and so refute nothing that the paper says.
void fail_on(Finding& finding, const Scenario& scenario) {
  const Checked checked = check(scenario);
  finding.fail(has_right_outputs(scenario, checked) ? Failure::fault : Failure::counterexample,
               checked.faults.front() + (checked.witness.empty() ? "" : "; " + checked.witness),
               scenario);
}

}  // namespace

Campaign check_family(const Family& family, std::size_t trials, std::uint64_t seed, bool shrinks) {
  Campaign campaign;
  campaign.search = search(
      family, trials, seed,
      [&](const Scenario& scenario) {
        const Checked checked = check(scenario);
        const Deviations& deviations = checked.report.deviations;
        if (deviations.any()) ++campaign.attacked;
        campaign.deviations.add(deviations);
        campaign.reach.add(scenario);
        for (const Blame& blame : checked.report.blames) campaign.offences.insert(blame.offence);
        return checked.faults.empty();
      },
      shrinks, [&] { return campaign.attacked < trials; });
  return campaign;
}

Search break_family(Family family, std::size_t trials, std::uint64_t seed, bool shrinks) {
  family.extra_corrupt_seats = 1;
  return search(
      family, trials, seed, [](const Scenario& s) { return has_right_outputs(s, check(s)); },
      shrinks);
}

Check outputs_of(const std::string& id, const Family& family, std::size_t trials) {
  Property property{Judge::outputs, {family}, {one_seat_more}};
  const auto run = [family, trials](const Effort& effort) {
    const Campaign campaign =
        check_family(family, effort.trials(trials), effort.seed, !effort.hurried);
    Finding finding{Evidence::sampled, true, {}, campaign.search.trials};
    if (family.parties == 0) finding.idealised = {Ideal::quorums};
    if (family.hybrids) finding.idealised.insert({Ideal::ba, Ideal::vss, Ideal::cmpc});
    finding.scope = "generated attacks: " + campaign.reach.text();
    if (campaign.search.counterexample) fail_on(finding, *campaign.search.counterexample);
    finding.require(campaign.attacked > 0, "no adversary ever deviated", Failure::undecided);
    finding.conclude(fmt::format("{}; {} with deviations; {}", finding.scope, campaign.attacked,
                                 zero_failure_bound(finding.trials)));
    if (effort.hurried) return finding;
    Family tight = family;
    tight.hybrids = family.hybrids && family.parties > 0;
    tight.min_q = tight.max_q = family.network == Network::sync ? 7 : family.min_q;
    tight.seatings = {Seating::lean};
    // Others could keep the agreements of a large bad committee tossing coins for many minutes.
    if (family.network == Network::async && family.corrupt_builders != 1) {
      tight.always = {{Tactic::drop}};
      tight.only_always = true;
    }
    const Search broken = break_family(tight, 20000, effort.seed, effort.shrinks_controls);
    finding.controls.push_back({family.parties > 0 ? "six corrupt parties" : "f + 1 corrupt seats",
                                broken.counterexample.has_value(),
                                fmt::format("fails in trial {}", broken.trials),
                                broken.counterexample});
    return finding;
  };
  return testable({id, run}, std::move(property));
}

Check always_playing(const char* id, const char* subject, std::size_t q, Tactic tactic) {
  Family family = async_family(subject, q, q, 3);
  family.always = {{tactic}};
  return outputs_of(id, family, 40);
}

Check async_outputs(const char* id, const std::string& subject, std::size_t q, std::size_t trials,
                    std::vector<Seating> seatings) {
  Family family = async_family(subject, q, q + (q == 5 ? 6 : 2), 3);
  family.seatings = std::move(seatings);
  return outputs_of(id, family, trials);
}

}  // namespace qmpc
