#include "impl/paper/quorums/elect_subcommittee.hpp"

#include <algorithm>

namespace qmpc {
namespace {

std::vector<std::size_t> filled(const std::vector<Path>& seats) {
  std::vector<std::size_t> known;
  for (std::size_t s = 0; s < seats.size(); ++s) {
    if (!seats[s].empty()) known.push_back(s);
  }
  return known;
}

// The receiver's own seat, and then each of these seats with its holder.
std::vector<std::uint32_t> roster_note(const std::vector<Path>& paths, std::size_t to,
                                       const std::vector<std::size_t>& seats) {
  std::vector<std::uint32_t> numbers{static_cast<std::uint32_t>(to)};
  for (const std::size_t s : seats)
    numbers.insert(numbers.end(), {static_cast<std::uint32_t>(s), paths[s].front()});
  return numbers;
}

}  // namespace

ElectSubcommittee::ElectSubcommittee(AsyncParty& party, const Channel& me,
                                     const ElectionGraph& graph, AsyncToolbox* tools)
    : party_(&party),
      graph_(&graph),
      async_tools_(tools),
      router_(me, graph, [this](const Hop& hop) { arrive(hop); }) {}

void ElectSubcommittee::take_first_seats() {
  const ElectionGraph& graph = *graph_;
  for (const std::uint32_t committee : graph.layer(0).edges.of_left[party_->id().value() - 1]) {
    for (const std::uint32_t node : graph.layer(1).edges.of_left[committee]) {
      const std::vector<Path> seats = graph.first_seats(node);
      const Path own{static_cast<std::uint32_t>(party_->id().value()), committee, node};
      learn_roster(
          own, roster_note(seats,
                           static_cast<std::size_t>(std::ranges::find(seats, own) - seats.begin()),
                           filled(seats)));
    }
  }
}

void ElectSubcommittee::arrive(const Hop& hop) {
  if (hop.kind == Hop::elected) learn_seat(hop);
  if (hop.kind == Hop::result) learn_result(hop);
  if (hop.kind == Hop::roster) learn_roster(hop.path, hop.numbers);
}

// As a candidate.

void ElectSubcommittee::learn_roster(const Path& path, const std::vector<std::uint32_t>& numbers) {
  const ElectionSizes& sizes = graph_->sizes();
  if (numbers.empty() || numbers[0] >= sizes.seats()) return;
  if (!candidacies_.contains(path)) {
    const auto is_taken = [&](const auto& other) {
      return graph_->election_number(other.first) == graph_->election_number(path) &&
             other.second.seat == SeatId(numbers[0]);
    };
    if (std::ranges::any_of(candidacies_, is_taken)) return;
    candidacies_[path] = {SeatId(numbers[0]),
                          std::make_shared<Roster>(sizes.seats(), party_->id())};
  }
  Candidacy& own = candidacies_.at(path);
  if (async_tools_ != nullptr && own.toss == nullptr) {
    const Channel seat =
        party_->settle({Stage::election, graph_->election_number(path)}, own.roster, own.seat);
    own.toss = &seat.make<AsyncToss>(seat, *async_tools_, own.roster, tosses(path));
    own.toss->tossed.then([this, path, toss = own.toss] { report(path, toss->tossed.get()); });
  }
  for (std::size_t i = 1; i + 1 < numbers.size(); i += 2) {
    const SeatId seat(numbers[i]);
    const PartyId holder(numbers[i + 1]);
    if (seat.value() >= sizes.seats() || holder < PartyId(1) || holder > PartyId(sizes.n)) continue;
    ++own.known;
    if (own.toss != nullptr) {
      own.toss->introduce(seat, holder);
    } else if (seat != own.seat) {
      (*own.roster)[seat.value()] = holder;
    }
  }
}

std::size_t ElectSubcommittee::tosses(const Path& /*path*/) const {
  return graph_->sizes().committee + 1;
}

// Protocol 16, step 1. All candidates of a layer take part side by side.
void ElectSubcommittee::hold_elections(Party& party, Toolbox& tools, std::size_t layer) {
  for (const auto& entry : candidacies_) {
    const Path& path = entry.first;
    if (path.size() != layer + 2) continue;
    party.join({Stage::election, graph_->election_number(path)}, *entry.second.roster,
               entry.second.seat,
               [this, &tools, path](Seat& me) { return stand(me, tools, path); });
  }
}

Task<> ElectSubcommittee::stand(Seat& me, Toolbox& tools, Path path) {
  co_await me.until(me.now() + path.back() % graph_->sizes().waves);
  // Protocol 16, step 2. Each candidate draws random numbers.
  // Protocol 16, step 3. They work out the sums together, as in Protocol 15.
  const Values tossed =
      co_await toss_together(me, tools, Committee::of_quorum(me.roster().size()), tosses(path));
  report(path, tossed);
}

void ElectSubcommittee::report(const Path& path, const Values& tossed) {
  const ElectionSizes& sizes = graph_->sizes();
  // Protocol 16, step 4. The sums pick the winners M.
  const auto& winners = candidacies_.at(path).winners.emplace(
      draw_winners(party_->field(), tossed, sizes.seats(), sizes.committee));
  // Protocol 16, step 5. Each candidate sends M up its path to s(A).
  router_.send({Hop::result, 0, path, 0, {}, winners});
}

// From here on, as a member of an s-node.
ElectSubcommittee::Witness& ElectSubcommittee::witness_of(const Path& path) {
  const std::size_t seats = graph_->sizes().seats();
  const auto [found, fresh] =
      witnesses_.try_emplace(graph_->election_number(path), std::vector<Path>(seats), Tally(seats));
  if (fresh && path.size() == 3) found->second.seats = graph_->first_seats(path.back());
  return found->second;
}

// Protocol 16, step 6. A member of s(A) waits for the same report from a majority.
void ElectSubcommittee::learn_result(const Hop& hop) {
  Witness& witness = witness_of(hop.path);
  const SeatId seat(
      static_cast<std::size_t>(std::ranges::find(witness.seats, hop.path) - witness.seats.begin()));
  if (witness.results.add(seat, encode(Relay{hop.values, hop.numbers})) ==
      threshold::majority(witness.seats.size()))
    accept(hop);
}

void ElectSubcommittee::accept(const Hop& result) {
  Witness& witness = witness_of(result.path);
  witness.winners = result.numbers;
  witness.winners.resize(std::min(result.numbers.size(), graph_->sizes().committee));
  witness.passed_on.resize(witness.winners.size());
  pass_on_winners(witness);
}

// Protocol 16, step 8. Only the winners' paths are kept, with one copy for each parent. The Router
// stops those of a party that has won too often.
void ElectSubcommittee::pass_on_winners(Witness& witness) {
  for (std::uint32_t slot = 0; slot < witness.winners.size(); ++slot) {
    const std::size_t seat = witness.winners[slot];
    if (witness.passed_on[slot] || seat >= witness.seats.size() || witness.seats[seat].empty())
      continue;
    witness.passed_on[slot] = true;
    const Path& won = witness.seats[seat];
    for (const std::uint32_t parent : graph_->layer(won.size() - 1).edges.of_left[won.back()]) {
      Path longer = won;
      longer.push_back(parent);
      // Protocol 16, step 9. s(A) sends them to the s-nodes of its parents.
      router_.send(
          {Hop::elected, slot, longer, static_cast<std::uint32_t>(won.size() - 1), {}, {}});
    }
  }
}

void ElectSubcommittee::learn_seat(const Hop& hop) {
  if (hop.index >= graph_->sizes().committee) return;
  Witness& witness = witness_of(hop.path);
  const std::size_t seat = graph_->seat(hop.path, hop.index).value();
  if (!witness.seats[seat].empty()) return;
  witness.seats[seat] = hop.path;
  pass_on_winners(witness);
  if (async_tools_ == nullptr) return;
  // A bad child may never finish, so nothing waits for a full roster: each seat is passed on as
  // soon as it is known.
  for (const std::size_t other : filled(witness.seats)) {
    tell_roster(witness, other, {seat});
    if (other != seat) tell_roster(witness, seat, {other});
  }
}

// Protocol 16, step 7. A winner hears down its path that it was elected, and with whom. Each s-node
// on the way puts the longer path on its List.
void ElectSubcommittee::tell_roster(const Witness& witness, std::size_t to,
                                    const std::vector<std::size_t>& seats) const {
  const Path& path = witness.seats[to];
  router_.send({Hop::roster,
                static_cast<std::uint32_t>(seats.front()),
                path,
                static_cast<std::uint32_t>(path.size() - 1),
                {},
                roster_note(witness.seats, to, seats)});
}

void ElectSubcommittee::tell_rosters(std::size_t layer) const {
  for (const auto& [number, witness] : witnesses_) {
    if (number / graph_->sizes().n != layer) continue;
    for (const std::size_t to : filled(witness.seats))
      tell_roster(witness, to, filled(witness.seats));
  }
}

}  // namespace qmpc
