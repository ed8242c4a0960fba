#include "properties/runs/world.hpp"

#include <deque>

namespace qmpc {

World::World(Conditions conditions, Probes probes)
    : conditions_(std::move(conditions)),
      probes_(std::move(probes)),
      field_(conditions_.prime),
      tools_(field_, conditions_.idealised, conditions_.corrupt) {}

RunReport World::run(const Party::Program& program) {
  const Conditions& c = conditions_;
  Puppeteer adversary(field_, c.corrupt, c.attack, c.seed);
  SyncNetwork network(c.n, c.corrupt, adversary, probes_.tap);
  network.attach(trusted_party, tools_.trusted());
  std::deque<SeededTape> tapes;
  std::deque<Party> parties;
  for (std::size_t i = 1; i <= c.n; ++i) {
    const PartyId id(i);
    const bool probed = c.honest(id) && probes_.honest_tape != nullptr;
    Tape& tape =
        probed ? *probes_.honest_tape : tapes.emplace_back(field_, Stream(c.seed, "tape", i));
    Party& party = parties.emplace_back(id, field_, tape, program);
    if (c.honest(id)) {
      network.attach(id, party);
    } else {
      adversary.attach(id, party);
    }
  }

  RunReport report;
  report.cost = network.run();
  report.deviations = adversary.deviations();
  for (const Party& party : parties) {
    if (!c.honest(party.id())) continue;
    report.blames.insert(party.blames().begin(), party.blames().end());
    if (!party.finished()) report.stalled.insert(party.id());
  }
  return report;
}

}  // namespace qmpc
