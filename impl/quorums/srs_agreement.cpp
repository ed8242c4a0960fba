#include "impl/quorums/srs_agreement.hpp"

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

SrsAgreement::SrsAgreement(AsyncParty& party, const Channel& me, const ElectionGraph& graph,
                           AsyncToolbox* tools)
    : party_(&party),
      graph_(&graph),
      async_tools_(tools),
      router_(me, graph, [this](const Hop& hop) { arrive(hop); }) {
  for (const std::uint32_t committee : graph.layer(0).edges.of_left[me.id().value()]) {
    for (const std::uint32_t node : graph.layer(1).edges.of_left[committee]) {
      const std::vector<Path> seats = graph.first_seats(node);
      const Path own{static_cast<std::uint32_t>(party.id().value()), committee, node};
      learn_roster(
          own, roster_note(seats,
                           static_cast<std::size_t>(std::ranges::find(seats, own) - seats.begin()),
                           filled(seats)));
    }
  }
}

void SrsAgreement::arrive(const Hop& hop) {
  if (hop.kind == Hop::elected) learn_seat(hop);
  if (hop.kind == Hop::result) learn_result(hop);
  if (hop.kind == Hop::roster) learn_roster(hop.path, hop.numbers);
}

// As a candidate.

void SrsAgreement::learn_roster(const Path& path, const std::vector<std::uint32_t>& numbers) {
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

std::size_t SrsAgreement::tosses(const Path& path) const {
  return path.size() - 2 == graph_->top() ? 1 : graph_->sizes().committee + 1;
}

// Steps 1 to 4.
Task<> SrsAgreement::stand(Seat& me, Toolbox& tools, Path path) {
  co_await me.until(me.now() + path.back() % graph_->sizes().waves);
  const Values tossed = co_await toss_together(me, tools, Committee::of_quorum(me.roster().size()),
                                               tosses(path), me.roster().size());
  report(path, tossed);
}

// Step 5, and step 5 of Protocol 17.
void SrsAgreement::report(const Path& path, const Values& tossed) {
  if (!graph_->has_elections()) {
    string.set(tossed.front());
  } else if (path.size() - 2 == graph_->top()) {
    router_.send({Hop::result, 0, path, 0, tossed, {}});
  } else {
    const ElectionSizes& sizes = graph_->sizes();
    const auto& winners = candidacies_.at(path).winners.emplace(
        draw_winners(party_->field(), tossed, sizes.seats(), sizes.committee));
    router_.send({Hop::result, 0, path, 0, {}, winners});
  }
}

// As a member of an s-node.

SrsAgreement::Witness& SrsAgreement::witness_of(const Path& path) {
  const std::size_t seats = graph_->sizes().seats();
  const auto [found, fresh] =
      witnesses_.try_emplace(graph_->election_number(path), std::vector<Path>(seats), Tally(seats));
  if (fresh && path.size() == 3) found->second.seats = graph_->first_seats(path.back());
  return found->second;
}

// Step 6, and step 6 of Protocol 17.
void SrsAgreement::learn_result(const Hop& hop) {
  Witness& witness = witness_of(hop.path);
  const SeatId seat(
      static_cast<std::size_t>(std::ranges::find(witness.seats, hop.path) - witness.seats.begin()));
  if (witness.results.add(seat, encode(Relay{hop.values, hop.numbers})) !=
      threshold::majority(witness.seats.size()))
    return;
  if (hop.path.size() - 2 == graph_->top()) {
    if (!hop.values.empty()) string.set(hop.values.front());
    return;
  }
  witness.winners = hop.numbers;
  witness.winners.resize(std::min(hop.numbers.size(), graph_->sizes().committee));
  witness.passed_on.resize(witness.winners.size());
  pass_on_winners(witness);
}

// Steps 8 and 9: each winner's path is copied once for each parent.
void SrsAgreement::pass_on_winners(Witness& witness) {
  for (std::uint32_t slot = 0; slot < witness.winners.size(); ++slot) {
    const std::size_t seat = witness.winners[slot];
    if (witness.passed_on[slot] || seat >= witness.seats.size() || witness.seats[seat].empty())
      continue;
    witness.passed_on[slot] = true;
    const Path& won = witness.seats[seat];
    for (const std::uint32_t parent : graph_->layer(won.size() - 1).edges.of_left[won.back()]) {
      Path longer = won;
      longer.push_back(parent);
      router_.send(
          {Hop::elected, slot, longer, static_cast<std::uint32_t>(won.size() - 1), {}, {}});
    }
  }
}

void SrsAgreement::learn_seat(const Hop& hop) {
  if (hop.index >= graph_->sizes().committee) return;
  Witness& witness = witness_of(hop.path);
  const std::size_t seat = graph_->seat(hop.path, hop.index).value();
  if (!witness.seats[seat].empty()) return;
  witness.seats[seat] = hop.path;
  pass_on_winners(witness);
  if (async_tools_ == nullptr) return;
  // A bad child may never finish, so nothing waits for a full roster: each seat is news by itself.
  for (const std::size_t other : filled(witness.seats)) {
    tell_roster(witness, other, {seat});
    if (other != seat) tell_roster(witness, seat, {other});
  }
}

// Step 7. On the way down, this also puts the longer path on every List.
void SrsAgreement::tell_roster(const Witness& witness, std::size_t to,
                               const std::vector<std::size_t>& seats) const {
  const Path& path = witness.seats[to];
  router_.send({Hop::roster,
                static_cast<std::uint32_t>(seats.front()),
                path,
                static_cast<std::uint32_t>(path.size() - 1),
                {},
                roster_note(witness.seats, to, seats)});
}

// The results go up, the winners go across, and then whole rosters come down.
Round SrsAgreement::rounds(const ElectionSizes& sizes, std::size_t layer, const Toolbox& tools) {
  const Round election = sizes.waves + tools.vss_rounds(Committee::of_quorum(sizes.seats()));
  Round known = 0;
  for (std::size_t l = 1; l <= layer; ++l) known += (l > 1 ? l + 1 : 0) + election + l + 2;
  return known;
}

Task<> SrsAgreement::keep_time(Party& party, Toolbox& tools) {
  for (std::size_t layer = 1;; ++layer) {
    for (const auto& entry : candidacies_) {
      const Path& path = entry.first;
      if (path.size() != layer + 2) continue;
      party.join({Stage::election, graph_->election_number(path)}, *entry.second.roster,
                 entry.second.seat,
                 [this, &tools, path](Seat& me) { return stand(me, tools, path); });
    }
    co_await party.until(rounds(graph_->sizes(), layer, tools));
    if (layer == graph_->top()) co_return;
    for (const auto& [number, witness] : witnesses_) {
      if (number / graph_->sizes().n != layer + 1) continue;
      for (const std::size_t to : filled(witness.seats))
        tell_roster(witness, to, filled(witness.seats));
    }
    co_await party.until(party.now() + layer + 2);
  }
}

}  // namespace qmpc
