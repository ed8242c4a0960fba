#include "impl/paper/quorums/srs_to_quorum.hpp"

#include <algorithm>
#include <cmath>

#include "impl/paper/quorums/random_quorums.hpp"
#include "impl/paper/quorums/sampler.hpp"
#include "impl/runtime/algebra/dice.hpp"

namespace qmpc {
namespace {

SeatId seat_of(PartyId party) { return SeatId(party.value() - 1); }

// The party's place in the list, or the size of the list.
SeatId place_in(const Roster& list, SeatId party) {
  return SeatId(
      static_cast<std::size_t>(std::ranges::find(list, PartyId(party.value() + 1)) - list.begin()));
}

bool is_in(const Roster& list, SeatId party) { return place_in(list, party).value() < list.size(); }

}  // namespace

Roster poll_list(const ElectionSizes& sizes, Element string, std::uint32_t label, SeatId poller) {
  Roster list = sample_parties(sizes.pool, sizes.poll, ~std::uint64_t{label}, poller.value());
  if (sizes.pool == sizes.n) return list;
  const Dice pool = Dice(~string.residue).at(poller.value());
  for (PartyId& place : list) place = PartyId(1 + pool.at(place.value()).below(sizes.n));
  return list;
}

SrsToQuorum::SrsToQuorum(const Channel& me, const ElectionSizes& sizes, Future<Element>& known)
    : me_(me.among({sizes.poll, sizes.poll / 2})),
      sizes_(sizes),
      secret_(me.tape().element(Use::mask).residue),
      polling_(sizes.waves == 1) {
  me.listen(*this);
  known.then([this, &known] { know(known.get()); });
}

Roster SrsToQuorum::quorum(Element string, SeatId of) const {
  return sample_parties(sizes_.n, sizes_.poll, string.residue, of.value());
}

void SrsToQuorum::send(const Roster& to, const Poll& poll) const {
  const Payload payload = encode(poll);
  for (const PartyId party : to) me_.send(seat_of(party), payload);
}

void SrsToQuorum::start_polling() {
  polling_ = true;
  if (own_) gossip(*own_);
  for (const Element string : std::exchange(candidates_, {})) consider(string);
}

// 1. A party that knows a string tells about sqrt(n) log n random others.
void SrsToQuorum::gossip(Element string) {
  Stream stream(me_.tape().element(Use::mask).residue, "gossip");
  send(random_quorum(sizes_.n, sizes_.gossip, stream), {Poll::gossip, string, 0, {}, {}});
}

void SrsToQuorum::know(Element string) {
  if (own_) return;
  own_ = string;
  if (polling_) gossip(string);
  consider(string);
  for (const auto& [sender, polls] : std::exchange(early_, {})) {
    for (const auto& [number, poll] : polls) relay(sender.first, poll);
  }
}

// 2. It enrols a poll list under each candidate.
void SrsToQuorum::consider(Element string) {
  if (adopted.ready() || !candidates_.insert(string).second || !polling_) return;
  const auto label = static_cast<std::uint32_t>(me_.tape().element(Use::mask).residue);
  const List& list = lists_.try_emplace(list_for(string), label, Tally(sizes_.poll)).first->second;
  send(quorum(string, me_.id()), {Poll::enrol, string, list.label, me_.id(), {}});
}

void SrsToQuorum::handle(SeatId from, const Payload& payload) {
  const auto poll = me_.parse<Poll>(from, payload, [&](const Poll& p) {
    return p.step <= Poll::answer && std::max({from, p.poller, p.polled}).value() < sizes_.n;
  });
  if (!poll) return;
  if (poll->step == Poll::gossip) {
    // Each sender is heard with probability 1/sqrt(n), so a flood adds about sqrt(n) candidates.
    const auto odds = static_cast<std::size_t>(std::sqrt(static_cast<double>(sizes_.n)));
    const bool kept = Dice(secret_).at(from.value()).below(odds) == 0;
    if (kept && gossips_.insert(from).second) consider(poll->string);
  } else if (poll->step == Poll::answer) {
    // 5. It adopts a string that a majority of its poll list returns.
    const auto asked = lists_.find(list_for(poll->string));
    if (asked == lists_.end()) return;
    auto& [label, answers] = asked->second;
    const SeatId place = place_in(poll_list(sizes_, poll->string, label, me_.id()), from);
    if (answers.add(place, encode(Poll{Poll::answer, poll->string, 0, {}, {}})) !=
        threshold::majority(sizes_.poll))
      return;
    adopted.set(poll->string);
    know(poll->string);
  } else if (own_) {
    relay(from, *poll);
  } else {
    keep(from, *poll);
  }
}

// There is room for all that an honest party sends: an enrolment for each candidate, a release for
// each poller, and the requests of the quorums that it is in.
void SrsToQuorum::keep(SeatId from, const Poll& poll) {
  const bool enrols = poll.step == Poll::enrol;
  auto& kept = early_[{from, enrols}];
  if (kept.size() < (enrols ? sizes_.gossip : sizes_.n + 8 * sizes_.poll * sizes_.poll))
    kept.emplace(enrols ? poll.string.residue : number_of(poll), poll);
}

std::uint64_t SrsToQuorum::number_of(const Poll& poll) const {
  return (poll.step * sizes_.n + poll.poller.value()) * sizes_.n + poll.polled.value();
}

bool SrsToQuorum::confirmed(SeatId from, const Poll& poll, SeatId of) {
  const SeatId place = place_in(quorum(poll.string, of), from);
  const std::uint64_t step = number_of(poll);
  if (place.value() == sizes_.poll || confirmed_.contains(step)) return false;
  Tally& tally = tallies_.try_emplace(step, sizes_.poll).first->second;
  if (tally.add(place, encode(poll)) < threshold::majority(sizes_.poll)) return false;
  tallies_.erase(step);
  confirmed_.insert(step);
  return true;
}

// A party works only for its own string, so rival strings cost it nothing.
void SrsToQuorum::relay(SeatId from, const Poll& poll) {
  const Element s = poll.string;
  if (s != *own_) return;
  if (poll.step == Poll::enrol) {
    // 3. H(s, p) takes only p's first list, and passes a request for each y on it to H(s, y).
    if (!is_in(quorum(s, from), me_.id()) || !enrolled_.insert(from).second) return;
    for (const PartyId y : poll_list(sizes_, s, poll.label, from)) {
      send(quorum(s, seat_of(y)), {Poll::request, s, poll.label, from, seat_of(y)});
    }
  } else if (poll.step == Poll::request) {
    // 4. H(s, y) releases the requests to y, and y answers them.
    if (is_in(quorum(s, poll.polled), me_.id()) && confirmed(from, poll, poll.poller)) {
      me_.send(poll.polled, encode(Poll{Poll::release, s, poll.label, poll.poller, poll.polled}));
    }
  } else if (poll.polled == me_.id() && confirmed(from, poll, me_.id())) {
    me_.send(poll.poller, encode(Poll{Poll::answer, s, 0, {}, {}}));
  }
}

}  // namespace qmpc
