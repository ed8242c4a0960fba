#include "runs/quorum_building.hpp"

#include <algorithm>

#include "runs/transfer.hpp"

namespace qmpc {

namespace {

Task<> no_rounds(Party& /*party*/) { co_return; }

// How many honest parties got each string.
using Strings = std::map<Values, std::size_t>;

void pass_on(Future<Element>& element, Future<Values>& string) {
  element.then([&element, &string] { string.set({element.get()}); });
}

void count_when_set(Future<Values>& string, Strings& counts) {
  string.then([&string, &counts] { ++counts[string.get()]; });
}

// The commonest string on all ranks together, and how many got it.
std::pair<Values, std::size_t> commonest(Cluster* cluster, const Strings& own) {
  Strings counts;
  for (const Strings& theirs : gather(cluster, own)) {
    for (const auto& [string, count] : theirs) counts[string] += count;
  }
  if (counts.empty()) return {};
  return *std::ranges::max_element(counts, {}, &Strings::value_type::second);
}

std::optional<Values> unanimous(const Conditions& c, Cluster* cluster, const Strings& own) {
  const auto [string, count] = commonest(cluster, own);
  return count == c.n - c.corrupt.size() ? std::optional(string) : std::nullopt;
}

void record_elections(const ElectionGraph& graph, const SrsAgreement& agreement,
                      QuorumBuilding& result) {
  for (const auto& [path, candidacy] : agreement.candidacies()) {
    QuorumBuilding::Election& election = result.elections.at(graph.election_number(path));
    election.honest_seats[candidacy.seat] = path;
    if (candidacy.winners) election.winners.insert(*candidacy.winners);
    const bool finished =
        candidacy.winners || (candidacy.toss != nullptr && candidacy.toss->tossed.ready());
    election.finished_short =
        election.finished_short || (finished && candidacy.known < graph.sizes().seats());
  }
}

void merge_elections(Cluster* cluster, QuorumBuilding& result) {
  if (cluster == nullptr) return;
  for (auto& theirs : gather(cluster, result.elections)) {
    for (auto& [number, seen] : theirs) {
      QuorumBuilding::Election& election = result.elections.at(number);
      election.honest_seats.merge(seen.honest_seats);
      election.winners.merge(seen.winners);
      election.finished_short = election.finished_short || seen.finished_short;
    }
  }
}

RunReport run_events(World& world, const Conditions& conditions,
                     const AsyncParty::Program& handlers, const Party::Program& rounds,
                     const std::function<void()>& inspect) {
  RunReport report = conditions.network == Network::sync
                         ? world.run_dual(handlers, rounds, inspect)
                         : world.run_async(handlers, conditions.n, inspect);
  report.blames.clear();
  return report;
}

}  // namespace

Blueprint blueprint_of(const Conditions& c, std::size_t t) {
  if (c.sizes == Sizes::certified) return CertifiedSizes::of(c.n, t, c.network, c.failure);
  return c.sizes == Sizes::scaled ? scaled_graph(c, t)
                                  : ElectionGraph(ElectionSizes::printed(c.n, t), c.seed);
}

std::optional<double> building_risk(const Conditions& c) {
  if (c.sizes != Sizes::certified) return std::nullopt;
  return CertifiedSizes::of(c.n, c.corrupt.size(), c.network, c.failure).risk(c.corrupt.size());
}

std::vector<std::string> assumptions(const Conditions& c) {
  if (c.sizes != Sizes::scaled ||
      ElectionSizes::scaled(c.n, c.corrupt.size(), c.network).committee == c.n)
    return {};
  return {"the corrupt set does not depend on the graphs of Build-Quorums"};
}

Builder::Builder(AsyncParty& party, std::shared_ptr<const Roster> everyone,
                 const Blueprint& blueprint, AsyncToolbox* tools, std::size_t length)
    : me(party.settle({Stage::quorums, 0}, std::move(everyone), SeatId(party.id().value() - 1))) {
  if (const auto* graph = std::get_if<ElectionGraph>(&blueprint)) {
    printed.emplace(party, me, *graph, tools);
    pass_on(printed->agreement.string, drawn);
    pass_on(printed->handoff.adopted, adopted);
  } else {
    Future<Values>& string =
        direct.emplace(party, me.child(0), std::get<CertifiedSizes>(blueprint), tools, length)
            .string;
    string.then([this, &string] {
      drawn.set(string.get());
      adopted.set(string.get());
    });
  }
}

Round deadline_of(const Blueprint& blueprint, const Blocks& tools) {
  const auto* graph = std::get_if<ElectionGraph>(&blueprint);
  return graph != nullptr ? BuildQuorums::deadline(graph->sizes(), graph->top(), tools)
                          : DirectAgreement::rounds(std::get<CertifiedSizes>(blueprint), tools);
}

Builders::Builders(const Conditions& conditions, const Blueprint& blueprint, World& world,
                   std::size_t quorum_size)
    : conditions_(&conditions),
      blueprint_(&blueprint),
      world_(&world),
      quorum_size_(quorum_size),
      everyone_(std::make_shared<const Roster>(everybody(conditions.n))) {
  const auto hold = [&](std::size_t layer, std::size_t elections) {
    for (std::size_t node = 0; node < elections; ++node)
      result_.elections[layer * conditions.n + node].layer = layer;
    result_.layers = layer - 1;
  };
  if (const auto* graph = std::get_if<ElectionGraph>(&blueprint)) {
    for (std::size_t layer = 1; layer <= graph->top(); ++layer) hold(layer, graph->nodes(layer));
    result_.sizes = graph->has_elections() ? Sizes::scaled : Sizes::printed;
  } else {
    const std::size_t elections =
        result_.certified.emplace(std::get<CertifiedSizes>(blueprint)).elections;
    hold(1, elections);
    hold(elections > 0 ? 2 : 1, 1);
    result_.sizes = Sizes::certified;
  }
}

Builder& Builders::start(AsyncParty& party) {
  const bool async = conditions_->network == Network::async;
  const Derivation derivation = conditions_->derivation;
  auto& own =
      party.make<Builder>(party, everyone_, *blueprint_, async ? &world_->async_tools() : nullptr,
                          string_length(derivation, conditions_->n, quorum_size_));
  by_tape_[&party.tape()] = &own;
  const std::size_t steps = derivation_steps(derivation, conditions_->n, quorum_size_);
  own.adopted.then([&own, steps] { own.me.spend(steps); });
  if (!conditions_->honest(party.id())) return own;
  honest_[party.id()] = &own;
  count_when_set(own.drawn, drawn_);
  if (async) count_when_set(own.adopted, adopted_);
  return own;
}

Task<> Builders::keep_time(Party& party) {
  Builder& own =
      conditions_->honest(party.id()) ? *honest_.at(party.id()) : *by_tape_.at(&party.tape());
  Task<> steps = own.direct ? own.direct->keep_time(party, world_->tools())
                            : own.printed->keep_time(party, world_->tools());
  co_await steps;
  co_await party.until(deadline_of(*blueprint_, world_->tools()));
  if (conditions_->honest(party.id()) && own.adopted.ready()) ++adopted_[own.adopted.get()];
}

void Builders::record_direct(PartyId party, const DirectAgreement& agreement) {
  const CertifiedSizes& sizes = result_.certified.value();
  const Path holder{static_cast<std::uint32_t>(party.value())};
  const std::size_t election = (party.value() - 1) / sizes.seats;
  if (election < sizes.elections)
    result_.elections.at(sizes.n + election)
        .honest_seats[SeatId((party.value() - 1) % sizes.seats)] = holder;
  if (const std::optional<SeatId>& seat = agreement.top_seat())
    result_.elections.rbegin()->second.honest_seats[*seat] = holder;
}

void Builders::inspect() {
  for (const auto& [party, own] : honest_) {
    if (own->direct) record_direct(party, *own->direct);
    if (own->printed)
      record_elections(std::get<ElectionGraph>(*blueprint_), own->printed->agreement, result_);
  }
}

QuorumBuilding Builders::result(RunReport report) {
  Cluster* const cluster = world_->probes().cluster;
  result_.report = std::move(report);
  merge_elections(cluster, result_);
  const std::optional<CertifiedSizes>& certified = result_.certified;
  for (auto& [number, election] : result_.elections) {
    std::size_t seats = 0;
    if (certified) {
      seats = election.layer > result_.layers ? certified->top_seats() : certified->seats;
    } else {
      seats = std::get<ElectionGraph>(*blueprint_).sizes().seats();
    }
    const std::size_t f = conditions_->network == Network::sync
                              ? threshold::tolerated(seats)
                              : threshold::async_block_tolerated(seats);
    election.legitimate = election.honest_seats.size() >= threshold::overwhelming(seats, f);
    if (!election.legitimate) ++result_.bad_elections;
  }
  result_.informed = commonest(cluster, drawn_).second;
  result_.string = unanimous(*conditions_, cluster, adopted_);
  return std::move(result_);
}

QuorumBuilding build_quorums(Conditions conditions, const Blueprint& blueprint,
                             const World::Probes& probes, std::size_t quorum_size) {
  conditions.prime = default_prime;
  // The MPC that follows must not reuse these tapes.
  conditions.seed = Stream(conditions.seed, "build quorums").word();
  World world(conditions, probes);
  Builders builders(conditions, blueprint, world, quorum_size);
  RunReport report = run_events(
      world, conditions, [&](AsyncParty& party) { builders.start(party); },
      [&](Party& party) { return builders.keep_time(party); }, [&] { builders.inspect(); });
  if (conditions.network == Network::sync)
    report.cost.latency = deadline_of(blueprint, world.tools());
  return builders.result(std::move(report));
}

QuorumBuilding hand_off(const Conditions& conditions, const ElectionSizes& sizes,
                        std::size_t ignorant, Tap tap) {
  World world(conditions, {.tap = std::move(tap)});
  const auto everyone = std::make_shared<const Roster>(everybody(conditions.n));
  const Element string = Stream(conditions.seed, "string").element(world.field());
  Strings adopted;
  const auto handlers = [&](AsyncParty& party) {
    auto& known = party.make<Future<Element>>();
    if (party.id().value() + ignorant <= conditions.n) known.set(string);
    auto& own = party.make<SrsToQuorum>(
        party.settle({Stage::quorums, 0}, everyone, SeatId(party.id().value() - 1)), sizes, known);
    if (conditions.honest(party.id()))
      own.adopted.then([&own, &adopted] { ++adopted[{own.adopted.get()}]; });
  };
  QuorumBuilding result;
  result.report = run_events(world, conditions, handlers, no_rounds, {});
  if (unanimous(conditions, nullptr, adopted) == Values{string}) result.string = Values{string};
  return result;
}

ElectionGraph scaled_graph(const Conditions& conditions, std::size_t t) {
  return {ElectionSizes::scaled(conditions.n, t, conditions.network), conditions.seed};
}

std::size_t lost_winners(const ElectionGraph& graph, const QuorumBuilding& built) {
  std::size_t lost = 0;
  for (const auto& [number, election] : built.elections) {
    if (!election.legitimate || election.layer == graph.top()) continue;
    if (election.winners.size() != 1) return graph.sizes().n;
    const std::vector<std::uint32_t>& winners = *election.winners.begin();
    for (std::size_t slot = 0; slot < winners.size(); ++slot) {
      if (!election.honest_seats.contains(SeatId(winners[slot]))) continue;
      const Path& won = election.honest_seats.at(SeatId(winners[slot]));
      for (const std::uint32_t parent : graph.layer(election.layer + 1).edges.of_left[won.back()]) {
        Path longer = won;
        longer.push_back(parent);
        lost += 1 - built.elections.at(graph.election_number(longer))
                        .honest_seats.count(graph.seat(longer, slot));
      }
    }
  }
  return lost;
}

// A party sits in at most two elections of a layer, and so has at most 2 of a committee's 12 seats.
Blueprint smallest_blueprint(const Conditions& conditions) {
  if (conditions.sizes == Sizes::certified) {
    // With one winner from each election, t corrupt parties get at most t seats at the top.
    // Scenarios of release 0.2, whose quorums are hashed, were sized for one and stay so.
    const std::size_t t = conditions.derivation == Derivation::hashed
                              ? 1
                              : std::max<std::size_t>(conditions.corrupt.size(), 1);
    const std::size_t elections = 4 * t + 1;
    if (t > 1 && conditions.n >= 5 * elections)
      return CertifiedSizes{conditions.n, conditions.network, elections, conditions.n / elections,
                            1};
    return conditions.n >= 24 ? CertifiedSizes{conditions.n, conditions.network, 4, 5, 2}
                              : CertifiedSizes::of(conditions.n, t, conditions.network);
  }
  ElectionSizes sizes = ElectionSizes::printed(conditions.n, conditions.corrupt.size());
  if (conditions.n >= 24) {
    sizes.committee = sizes.links = sizes.poll = 3;
    sizes.children = 4;
    sizes.s_node = 5;
  }
  return ElectionGraph(sizes, conditions.seed);
}

}  // namespace qmpc
