#include "impl/blocks/async/coin.hpp"

#include <algorithm>

#include "impl/blocks/async/seat_list.hpp"

namespace qmpc {

Coin::Coin(const Channel& me, AsyncBlocks& tools, const Committee& committee)
    : me_(me.for_coin()), committee_(committee) {
  value.then([this] { me_.saw_coin(value.get()); });
  const Topic list = SeatList::topic(committee);
  members_.reserve(committee.size);
  for (const SeatId seat : committee.members()) {
    const Channel own = me_.child(seat.value());
    members_.push_back({&tools.avss(own.child(0), committee, {seat, committee.size}),
                        &tools.broadcast(own.child(1), committee, seat, list),
                        &tools.broadcast(own.child(2), committee, seat, list),
                        &own.make<AvssReconst>(own.child(3), committee, committee.f, 1)});
    Member& m = members_.back();
    m.sharing->rows.then([this] { advance(); });
    m.opening->secrets.then([this] { advance(); });
    m.attachment->delivered.then([this, &m] {
      m.dealers = SeatList::read(me_.field(), m.attachment->delivered.get(), committee_,
                                 committee_.some_honest());
      advance();
    });
    m.acceptance->delivered.then([this, &m] {
      m.accepts = SeatList::read(me_.field(), m.acceptance->delivered.get(), committee_,
                                 committee_.overwhelming());
      advance();
    });
  }
  // 1. Each member shares one secret for each member.
  std::vector<Bivariate> secrets;
  while (secrets.size() < committee.size)
    secrets.push_back(Bivariate::hiding(me_.tape().element(Use::mask), committee.f, me_.tape()));
  members_[me.id().value()].sharing->deal(secrets);
}

template <class Predicate>
std::vector<SeatId> Coin::those(Predicate holds) const {
  std::vector<SeatId> seats;
  for (const SeatId seat : committee_.members()) {
    if (holds(members_[seat.value()])) seats.push_back(seat);
  }
  return seats;
}

void Coin::advance() {
  const auto all = [&](const std::optional<std::vector<SeatId>>& seats, auto holds) {
    return seats &&
           std::ranges::all_of(*seats, [&](SeatId seat) { return holds(members_[seat.value()]); });
  };
  const auto has_dealt = [](const Member& m) { return m.sharing->rows.ready(); };
  const auto is_accepted = [](const Member& m) { return m.accepted; };
  const Member& own = members_[me_.id().value()];

  // 2. It attaches f + 1 dealers to itself. One is honest, so their sum is uniform and unknown.
  if (!attached_) {
    const std::vector<SeatId> dealers = those(has_dealt);
    attached_ = dealers.size() >= committee_.some_honest();
    if (attached_) own.attachment->announce(encode(SeatList{dealers}));
  }
  // 3. It accepts a member whose dealers have all finished, and reports q - f such members.
  for (Member& m : members_) m.accepted = all(m.dealers, has_dealt);
  if (!reported_) {
    const std::vector<SeatId> accepted = those(is_accepted);
    reported_ = accepted.size() >= committee_.overwhelming();
    if (reported_) own.acceptance->announce(encode(SeatList{accepted}));
  }
  // 4. Once q - f reports lie inside its own set, a third of the members are in everybody's.
  if (!counted_ && those([&](const Member& m) { return all(m.accepts, is_accepted); }).size() >=
                       committee_.overwhelming()) {
    counted_ = those(is_accepted);
  }
  if (!counted_) return;
  open_values();
  // 5. The coin is 0 if any of those values is 0 modulo q.
  if (all(counted_, [](const Member& m) { return m.opening->secrets.ready(); })) {
    value.set(all(counted_, [&](const Member& m) {
      return m.opening->secrets.get().front().residue % committee_.size != 0;
    }));
  }
}

// Also those accepted later, which other members may count.
void Coin::open_values() {
  for (std::size_t j = 0; j < members_.size(); ++j) {
    Member& m = members_[j];
    if (!m.accepted || std::exchange(m.opened, true)) continue;
    Share sum;
    for (const SeatId dealer : *m.dealers)
      sum = {
          me_.field().add(sum.value, members_[dealer.value()].sharing->rows.get().share(j).value)};
    m.opening->open({sum});
  }
}

}  // namespace qmpc
