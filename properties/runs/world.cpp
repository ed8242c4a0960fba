#include "properties/runs/world.hpp"

#include "adversaries/async_puppeteer.hpp"
#include "impl/net/dual_party.hpp"

namespace qmpc {
namespace {

template <class Parties>
RunReport attach_and_run(const Conditions& conditions, Parties& parties, auto& network,
                         auto& adversary) {
  for (auto& party : parties) {
    if (conditions.honest(party.id())) {
      network.attach(party.id(), party);
    } else {
      adversary.attach(party.id(), party);
    }
  }
  RunReport report;
  report.cost = network.run();
  report.meter = network.meter();
  report.deviations = adversary.deviations();
  for (const auto& party : parties) {
    if (conditions.honest(party.id()))
      report.blames.insert(party.blames().begin(), party.blames().end());
  }
  return report;
}

}  // namespace

World::World(Conditions conditions, Probes probes)
    : conditions_(std::move(conditions)),
      probes_(std::move(probes)),
      field_(conditions_.prime),
      tools_(field_, conditions_.idealised, conditions_.corrupt),
      async_tools_(conditions_.idealised, conditions_.corrupt) {}

Tape& World::tape_of(PartyId id) {
  if (conditions_.honest(id) && probes_.honest_tape != nullptr) return *probes_.honest_tape;
  return tapes_.emplace_back(field_, Stream(conditions_.seed, "tape", id.value()));
}

RunReport World::run(const Party::Program& program) {
  const Conditions& c = conditions_;
  Puppeteer adversary(field_, c.corrupt, c.attack, c.seed);
  SyncNetwork network(c.n, c.corrupt, adversary, probes_.tap);
  network.attach(trusted_party, tools_.trusted());
  std::deque<Party> parties;
  for (const PartyId id : everybody(c.n)) parties.emplace_back(id, field_, tape_of(id), program);
  RunReport report = attach_and_run(c, parties, network, adversary);
  for (const Party& party : parties) {
    if (c.honest(party.id()) && !party.finished()) report.stalled.insert(party.id());
  }
  return report;
}

RunReport World::run_async(const AsyncParty::Program& program, std::size_t quorum_size,
                           const std::function<void()>& inspect) {
  const Conditions& c = conditions_;
  AsyncPuppeteer adversary(field_, c.corrupt, c.attack, quorum_size, c.seed);
  AsyncNetwork network(c.n, c.corrupt, adversary, probes_.tap);
  network.attach(trusted_party, async_tools_);
  std::deque<AsyncParty> parties;
  for (const PartyId id : everybody(c.n)) {
    Tape& coin_tape = tapes_.emplace_back(field_, Stream(c.seed, "coin tape", id.value()));
    parties.emplace_back(id, field_, tape_of(id), coin_tape, program);
  }
  RunReport report = attach_and_run(c, parties, network, adversary);
  if (inspect) inspect();
  return report;
}

RunReport World::run_dual(const AsyncParty::Program& handlers, const Party::Program& program,
                          const std::function<void()>& inspect) {
  const Conditions& c = conditions_;
  Puppeteer adversary(field_, c.corrupt, c.attack, c.seed);
  SyncNetwork network(c.n, c.corrupt, adversary, probes_.tap);
  network.attach(trusted_party, tools_.trusted());
  std::deque<DualParty> parties;
  for (const PartyId id : everybody(c.n))
    parties.emplace_back(id, field_, tape_of(id), handlers, program);
  RunReport report = attach_and_run(c, parties, network, adversary);
  if (inspect) inspect();
  return report;
}

}  // namespace qmpc
