#include "runs/world.hpp"

#include "adversaries/async_puppeteer.hpp"
#include "adversaries/bounded_delay.hpp"
#include "impl/runtime/simulator/dual_party.hpp"
#include "runs/monitor.hpp"
#include "runs/transfer.hpp"

namespace qmpc {
namespace {

Tap tap_of(const World::Probes& probes) {
  if (!probes.passed) return probes.tap;
  return [&probes, messages = std::size_t{0}](Round round, const Envelope& e) mutable {
    if (probes.tap) probes.tap(round, e);
    if (++messages % 65536 == 0) probes.passed(65536);
  };
}

template <class Parties>
RunReport attach_and_run(const Conditions& conditions, const World::Probes& probes,
                         std::size_t quorum_size, Parties& parties, auto& network,
                         auto& adversary) {
  Cluster* const cluster = probes.cluster;
  std::optional<Monitor> monitor;
  if (conditions.monitored) monitor.emplace(conditions.prime, conditions.corrupt, quorum_size);
  adversary.watch_revisions(probes.revised);
  network.stop_upon(probes.stop);
  const auto guarded = [&](auto& party) -> Process& {
    return probes.guard ? probes.guard(party.id(), party) : party;
  };
  const auto attach_honest = [&](auto& party) {
    if (probes.blamed) party.watch_blames(probes.blamed);
    if (probes.before_run) probes.before_run(party.id(), party);
    Process& watched = monitor ? monitor->watch(guarded(party)) : guarded(party);
    network.attach(party.id(), probes.wrap ? probes.wrap(watched) : watched);
  };
  for (auto& party : parties) {
    if (conditions.honest(party.id())) {
      attach_honest(party);
    } else {
      if constexpr (requires { party.hear_the_blamed(); }) party.hear_the_blamed();
      adversary.attach(party.id(), guarded(party));
    }
  }
  RunReport report;
  report.cost = network.run();
  report.meter = network.meter();
  if (monitor) report.monitor_faults = monitor->faults(probes.stop == nullptr || !*probes.stop);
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

}  // namespace

World::World(Conditions conditions, Probes probes)
    : conditions_(std::move(conditions)),
      probes_(std::move(probes)),
      field_(conditions_.prime),
      tools_(field_, conditions_.idealised, conditions_.corrupt, evaluator_of(conditions_.cmpc)),
      async_tools_(conditions_.idealised, conditions_.corrupt, conditions_.seed) {
  require_distinct_tags();
  ensure(probes_.cluster == nullptr || !conditions_.needs_one_process(),
         "such a run has one process");
}

// This rank's parties, and then the twins of the corrupt ones.
void World::populate(const Switchboard& network, const auto& make) {
  const Conditions& c = conditions_;
  for (const PartyId id : everybody(c.n)) {
    if (!network.hosts(id)) continue;
    const bool probed = c.honest(id) && probes_.honest_tape != nullptr;
    make(id, probed ? *probes_.honest_tape : new_tape("tape", id), "coin tape");
  }
  for (const PartyId id : c.corrupt) {
    if (!c.has_twins() || !network.hosts(id)) continue;
    Tape& tape = new_tape("twin tape", id);
    twin_tapes_.insert(&tape);
    make(id, tape, "twin coin tape");
  }
}

Tape& World::new_tape(std::string_view label, PartyId id, const Field& field) {
  return tapes_.emplace_back(
      field, Stream(conditions_.seed, label, probes_.tape_section << 32U | id.value()));
}

Tape& World::coin_tape(std::string_view label, PartyId id) {
  const bool probed = conditions_.honest(id) && probes_.coin_tape != nullptr;
  return probed ? *probes_.coin_tape : new_tape(label, id);
}

template <class Process>
RunReport World::run_rounds(const std::function<void()>& inspect, const auto&... programs) {
  const Conditions& c = conditions_;
  Puppeteer adversary(field_, c.corrupt, c.attack, c.seed, Network::sync, probes_.custom);
  SyncNetwork network(c.n, c.corrupt, adversary, tap_of(probes_), probes_.cluster);
  network.attach(trusted_party, tools_.trusted());
  std::deque<Process> parties;
  populate(network, [&](PartyId id, Tape& tape, const char*) {
    parties.emplace_back(id, field_, tape, programs...);
  });
  RunReport report = attach_and_run(c, probes_, c.n, parties, network, adversary);
  if (inspect) inspect();
  return report;
}

RunReport World::run(const Party::Program& program) { return run_rounds<Party>({}, program); }

template <class Process>
RunReport World::run_events(std::size_t quorum_size, const std::function<void()>& inspect,
                            const auto& add) {
  const Conditions& c = conditions_;
  AsyncPuppeteer adversary(field_, c.n, c.corrupt, c.attack, quorum_size, c.seed, probes_.custom);
  BoundedDelay bounded(adversary, probes_.patience);
  AsyncAdversary& scheduler =
      probes_.patience > 0 ? bounded : static_cast<AsyncAdversary&>(adversary);
  AsyncNetwork network(c.n, c.corrupt, scheduler, tap_of(probes_), probes_.cluster);
  network.attach(trusted_party, async_tools_);
  std::deque<Process> parties;
  populate(network,
           [&](PartyId id, Tape& tape, const char* coins) { add(parties, id, tape, coins); });
  RunReport report = attach_and_run(c, probes_, quorum_size, parties, network, adversary);
  if (inspect) inspect();
  return report;
}

RunReport World::run_async(const AsyncParty::Program& program, std::size_t quorum_size,
                           const std::function<void()>& inspect) {
  return run_events<AsyncParty>(
      quorum_size, inspect, [&](auto& parties, PartyId id, Tape& tape, const char* coins) {
        parties.emplace_back(id, field_, tape, coin_tape(coins, id), program);
      });
}

RunReport World::run_whole(const WholeParty::Program& program, std::size_t quorum_size,
                           const std::function<void()>& inspect) {
  return run_events<WholeParty>(
      quorum_size, inspect, [&](auto& parties, PartyId id, Tape& tape, const char* coins) {
        Tape& building = new_tape(std::string("building ") + coins, id, building_field_);
        parties.emplace_back(id, WholeParty::Means{&building_field_, &building, &building},
                             WholeParty::Means{&field_, &tape, &coin_tape(coins, id)}, program);
      });
}

RunReport World::run_dual(const AsyncParty::Program& handlers, const Party::Program& program,
                          const std::function<void()>& inspect) {
  return run_rounds<DualParty>(inspect, handlers, program);
}

}  // namespace qmpc
