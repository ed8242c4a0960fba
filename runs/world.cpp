#include "runs/world.hpp"

#include "adversaries/async_puppeteer.hpp"
#include "impl/simulator/dual_party.hpp"
#include "runs/transfer.hpp"

namespace qmpc {
namespace {

template <class Parties>
RunReport attach_and_run(const Conditions& conditions, Cluster* cluster, Parties& parties,
                         auto& network, auto& adversary) {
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
  std::set<Blame> blames;
  PartySet stalled;
  for (const auto& party : parties) {
    if (!conditions.honest(party.id())) continue;
    blames.insert(party.blames().begin(), party.blames().end());
    if constexpr (requires { party.finished(); }) {
      if (!party.finished()) stalled.insert(party.id());
    }
  }
  report.deviations = gather(cluster, adversary.deviations()).front();
  for (const auto& log : gather(cluster, std::move(blames)))
    report.blames.insert(log.begin(), log.end());
  for (PartySet& ids : gather(cluster, std::move(stalled))) report.stalled.merge(ids);
  return report;
}

Roster hosted(std::size_t n, const Switchboard& network) {
  Roster here = everybody(n);
  std::erase_if(here, [&](PartyId id) { return !network.hosts(id); });
  return here;
}

}  // namespace

World::World(Conditions conditions, Probes probes)
    : conditions_(std::move(conditions)),
      probes_(std::move(probes)),
      field_(conditions_.prime),
      tools_(field_, conditions_.idealised, conditions_.corrupt),
      async_tools_(conditions_.idealised, conditions_.corrupt) {
  ensure(probes_.cluster == nullptr || !conditions_.has_stand_ins(),
         "stand-ins run in one process");
}

Tape& World::tape_of(PartyId id) {
  if (conditions_.honest(id) && probes_.honest_tape != nullptr) return *probes_.honest_tape;
  return tapes_.emplace_back(field_, Stream(conditions_.seed, "tape", id.value()));
}

template <class Process>
RunReport World::run_rounds(const std::function<void()>& inspect, const auto&... programs) {
  const Conditions& c = conditions_;
  Puppeteer adversary(field_, c.corrupt, c.attack, c.seed, Network::sync, probes_.meddler);
  SyncNetwork network(c.n, c.corrupt, adversary, probes_.tap, probes_.cluster);
  network.attach(trusted_party, tools_.trusted());
  std::deque<Process> parties;
  for (const PartyId id : hosted(c.n, network))
    parties.emplace_back(id, field_, tape_of(id), programs...);
  RunReport report = attach_and_run(c, probes_.cluster, parties, network, adversary);
  if (inspect) inspect();
  return report;
}

RunReport World::run(const Party::Program& program) { return run_rounds<Party>({}, program); }

RunReport World::run_async(const AsyncParty::Program& program, std::size_t quorum_size,
                           const std::function<void()>& inspect) {
  const Conditions& c = conditions_;
  AsyncPuppeteer adversary(field_, c.corrupt, c.attack, quorum_size, c.seed, probes_.meddler);
  AsyncNetwork network(c.n, c.corrupt, adversary, probes_.tap, probes_.cluster);
  network.attach(trusted_party, async_tools_);
  std::deque<AsyncParty> parties;
  for (const PartyId id : hosted(c.n, network)) {
    Tape& coin_tape = tapes_.emplace_back(field_, Stream(c.seed, "coin tape", id.value()));
    parties.emplace_back(id, field_, tape_of(id), coin_tape, program);
  }
  RunReport report = attach_and_run(c, probes_.cluster, parties, network, adversary);
  if (inspect) inspect();
  return report;
}

RunReport World::run_dual(const AsyncParty::Program& handlers, const Party::Program& program,
                          const std::function<void()>& inspect) {
  return run_rounds<DualParty>(inspect, handlers, program);
}

}  // namespace qmpc
