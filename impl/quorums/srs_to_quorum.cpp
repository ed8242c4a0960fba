#include "impl/quorums/srs_to_quorum.hpp"

#include <algorithm>
#include <cmath>

#include "impl/algebra/dice.hpp"
#include "impl/quorums/random_quorums.hpp"
#include "impl/quorums/sampler.hpp"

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

Roster poll_list(std::size_t n, std::size_t size, std::uint32_t label, SeatId poller) {
  return sample_parties(n, size, ~std::uint64_t{label}, poller.value());
}

SrsToQuorum::SrsToQuorum(const Channel& me, const ElectionSizes& sizes, Future<Element>& known)
    : me_(me.among({sizes.poll, sizes.poll / 2})),
      sizes_(sizes),
      secret_(me.tape().element(Use::mask).residue),
      label_(static_cast<std::uint32_t>(me.tape().element(Use::mask).residue)),
      polling_(sizes.waves == 1),
      answers_(sizes.poll) {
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
  for (const auto& [from, polls] : std::exchange(early_, {})) {
    for (const Poll& poll : polls) relay(from, poll);
  }
}

// 2. It enrols its one poll list under each candidate.
void SrsToQuorum::consider(Element string) {
  if (!adopted.ready() && candidates_.insert(string).second && polling_)
    send(quorum(string, me_.id()), {Poll::enrol, string, label_, me_.id(), {}});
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
    const SeatId place = place_in(poll_list(sizes_.n, sizes_.poll, label_, me_.id()), from);
    if (answers_.add(place, encode(Poll{Poll::answer, poll->string, 0, {}, {}})) !=
        threshold::majority(sizes_.poll))
      return;
    adopted.set(poll->string);
    know(poll->string);
  } else if (own_) {
    relay(from, *poll);
  } else if (early_[from].size() < sizes_.poll * sizes_.poll) {
    early_[from].push_back(*poll);
  }
}

bool SrsToQuorum::confirmed(SeatId from, const Poll& poll, SeatId of) {
  const SeatId place = place_in(quorum(poll.string, of), from);
  const std::uint64_t step =
      (poll.step * sizes_.n + poll.poller.value()) * sizes_.n + poll.polled.value();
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
    for (const PartyId y : poll_list(sizes_.n, sizes_.poll, poll.label, from)) {
      send(quorum(s, seat_of(y)), {Poll::request, s, poll.label, from, seat_of(y)});
    }
  } else if (poll.step == Poll::request) {
    // 4. H(s, y) releases requests to y up to the cap, and y answers them.
    if (is_in(quorum(s, poll.polled), me_.id()) && confirmed(from, poll, poll.poller) &&
        released_[poll.polled]++ < sizes_.queue_cap) {
      me_.send(poll.polled, encode(Poll{Poll::release, s, poll.label, poll.poller, poll.polled}));
    }
  } else if (poll.polled == me_.id() && confirmed(from, poll, me_.id())) {
    me_.send(poll.poller, encode(Poll{Poll::answer, s, 0, {}, {}}));
  }
}

Quorums quorums_from(Element string, std::size_t n, std::size_t q) {
  Quorums quorums(n);
  for (std::size_t i = 0; i < n; ++i) {
    Stream stream(string.residue, "quorum", i);
    quorums[i] = random_quorum(n, q, stream);
  }
  return quorums;
}

}  // namespace qmpc
