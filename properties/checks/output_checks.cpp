#include <cmath>

#include <fmt/core.h>

#include "impl/agreement/quorum_message.hpp"
#include "properties/checks/checks.hpp"
#include "properties/search/correctness.hpp"
#include "properties/search/scripted.hpp"
#include "properties/trials/subjects.hpp"

namespace qmpc {
namespace {

// Where the adversary has an input to choose, the two runs could differ and both be right. So it
// then only stays silent, which means the same in both.
bool same_with_stand_in(Scenario scenario, Ideal part, bool spoil) {
  const PartySet& corrupt = scenario.conditions.corrupt;
  const bool has_input = part == Ideal::ba || corrupt.begin()->value() <= scenario.inputs.size();
  if (has_input) scenario.conditions.attack = {{Tactic::drop}};
  const Checked real = check(scenario);
  scenario.conditions.idealised.insert(part);
  if (spoil) ++scenario.conditions.seed;
  const Checked hybrid = check(scenario);
  return real.faults.empty() && hybrid.faults.empty() && real.outputs == hybrid.outputs;
}

Finding stand_ins(const Effort& effort) {
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::quorums}};
  const std::array<std::pair<const char*, Ideal>, 3> parts{
      {{"broadcast", Ideal::ba}, {"vss-share", Ideal::vss}, {"cmpc", Ideal::cmpc}}};
  for (const auto& entry : parts) {
    const std::string subject = entry.first;
    const auto agree = [&](bool spoil) {
      return search({subject}, effort.trials(100), effort.seed,
                    [&](const Scenario& s) { return same_with_stand_in(s, entry.second, spoil); });
    };
    const Search sound = agree(false);
    finding.trials += sound.trials;
    finding.require(!sound.counterexample,
                    "the stand-in and the real protocol give different outputs in " + subject);
    if (sound.counterexample) finding.counterexample = sound.counterexample;
    finding.controls.push_back(
        {subject + " among other parties", agree(true).counterexample.has_value()});
  }
  finding.conclude("the stand-ins for ba, vss and cmpc give the real protocols' outputs; " +
                   zero_failure_bound(finding.trials));
  return finding;
}

Task<> listen_to_quorum(Seat& me, bool& heard) {
  co_await me.next_round();
  if (me.id() == SeatId(4)) heard = !hear_quorum(me, {0, 4}).empty();
}

// A quorum of four says nothing, and corrupt parties speak in all its seats to a fifth party.
bool hears_the_impostors(const PartySet& corrupt) {
  const Field field;
  ScriptedRun run(
      field, 5, corrupt, [&](Round, std::span<const Envelope>, std::vector<Envelope>& out) {
        for (const PartyId impostor : corrupt) {
          for (std::size_t seat = 0; seat < 4; ++seat)
            out.push_back({impostor, PartyId(5), {}, SeatId(seat), SeatId(4), encode(Relay{})});
        }
      });
  bool heard = false;
  run.run([&](Seat& me) { return listen_to_quorum(me, heard); });
  return heard;
}

// Generated attacks cannot see this: where an honest seat speaks, its message comes first.
Finding silent_quorum(const Effort& /*effort*/) {
  Finding finding{Evidence::exhaustive};
  for (; finding.trials < 4; ++finding.trials)
    finding.require(!hears_the_impostors({PartyId(finding.trials + 1)}),
                    "one member spoke for its quorum");
  finding.conclude(
      "q = 4: whichever member is corrupt, it cannot speak for a silent quorum by claiming all "
      "seats");
  finding.controls.push_back(
      {"three corrupt members", hears_the_impostors({PartyId(1), PartyId(2), PartyId(3)})});
  return finding;
}

}  // namespace

Check outputs_of(const std::string& id, const Family& family, std::size_t trials) {
  return {id, [family, trials](const Effort& effort) {
            const Campaign campaign = check_family(family, effort.trials(trials), effort.seed);
            Finding finding{Evidence::sampled, true, {}, campaign.search.trials, {Ideal::quorums}};
            finding.counterexample = campaign.search.counterexample;
            if (finding.counterexample)
              finding.require(false, check(*finding.counterexample).faults.front());
            finding.require(campaign.attacked > 0, "no adversary ever deviated");
            finding.conclude(
                fmt::format("generated attacks at q = {}{}, {} with deviations; {}", family.min_q,
                            family.max_q == family.min_q ? "" : fmt::format(" to {}", family.max_q),
                            campaign.attacked, zero_failure_bound(finding.trials)));
            Family tight = family;
            tight.min_q = tight.max_q = family.network == Network::sync ? 7 : family.min_q;
            tight.seatings = {Seating::lean};
            const Search broken = break_family(tight, 2000, effort.seed);
            finding.controls.push_back({"f + 1 corrupt seats", broken.counterexample.has_value(),
                                        fmt::format("fails in trial {}", broken.trials),
                                        broken.counterexample});
            return finding;
          }};
}

std::string zero_failure_bound(std::size_t trials) {
  return fmt::format("failure rate below {:.2g} at 99% confidence",
                     1 - std::pow(0.01, 1 / static_cast<double>(trials)));
}

std::vector<Check> output_checks() {
  using enum Seating;
  return {outputs_of("mpc-outputs", {"mpc", 4, 6, {paper, lean, flat}}, 100),
          outputs_of("gadget-outputs", {"gadget", 4, 7, {paper, lean}}, 100),
          outputs_of("cmpc-outputs", {"cmpc"}, 200),
          outputs_of("input-outputs", {"input", 4, 10}, 200),
          outputs_of("gen-rand-outputs", {"gen-rand", 4, 10}, 300),
          outputs_of("vss-outputs", {"vss-share", 4, 13}, 500),
          outputs_of("ba-outputs", {"ba", 4, 13}, 500),
          outputs_of("output-outputs", {"output", 4, 13}, 300),
          {"stand-ins", stand_ins},
          {"silent-quorum", silent_quorum}};
}

}  // namespace qmpc
