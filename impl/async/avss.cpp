#include "impl/async/avss.hpp"

#include <algorithm>

#include "impl/async/avss_reconst.hpp"
#include "impl/async/clique.hpp"
#include "impl/async/seat_list.hpp"

namespace qmpc {

Avss::Avss(const Channel& me, const Committee& committee, const Dealer& dealer)
    : me_(me.among(committee)),
      committee_(committee),
      dealer_(dealer),
      checks_(committee.size),
      fitting_(committee.size),
      confirmers_(committee.size),
      clique_(me.child(0), committee, dealer.seat, SeatList::topic(committee)) {
  me.listen(*this);
  clique_.proposal.then([this] {
    proposed_ =
        SeatList::read(me_.field(), clique_.proposal.get(), committee_, committee_.overwhelming());
    advance();
  });
  clique_.delivered.then([this] { advance(); });
}

// 1. The dealer sends each seat its rows.
void Avss::deal(const std::vector<Bivariate>& polynomials) {
  confirms_.assign(committee_.size, std::vector<bool>(committee_.size));
  const Matrix dealt_rows = Rows::dealt_to_all(me_.field(), committee_, polynomials);
  for (const SeatId seat : committee_.members())
    me_.send(seat, encode(Deal{dealt_rows.copy_of(seat.value())}));
}

void Avss::handle(SeatId from, const Payload& payload) {
  if (payload.tag() == tag_of<Confirmations>) {
    take_confirmations(from, payload);
  } else if (!committee_.contains(me_.id())) {
    me_.blame(from, Offence::malformed);
  } else if (payload.tag() == tag_of<Deal>) {
    take_deal(from, payload);
  } else {
    take_cross_check(from, payload);
  }
}

// 2. Each two seats compare the point that their rows have in common.
void Avss::take_deal(SeatId from, const Payload& payload) {
  auto got = me_.parse<Deal>(from, payload, [&](const Deal& d) {
    return from == dealer_.seat && d.coefficients.size() == dealer_.secrets * (committee_.f + 1);
  });
  if (!got || own_ || rows.ready()) return;
  own_.emplace(committee_.f, std::move(got->coefficients));
  const Matrix points =
      evaluate_at_seats(me_.field(), own_->coefficients(), committee_.f + 1, committee_.size);
  CrossCheck check;
  for (const SeatId peer : committee_.members()) {
    points.copy_to(check.values, peer.value());
    me_.send(peer, checks_[peer.value()].ours = encode(check));
    compare(peer);
  }
  advance();
}

void Avss::take_cross_check(SeatId from, const Payload& payload) {
  if (rows.ready()) return;
  if (!committee_.contains(from) ||
      !Topic{tag_of<CrossCheck>, dealer_.secrets, 1}.admits(payload)) {
    me_.blame(from, Offence::malformed);
    return;
  }
  if (!checks_[from.value()].theirs.empty()) return;
  checks_[from.value()].theirs = payload;
  compare(from);
  advance();
}

void Avss::compare(SeatId peer) {
  const auto& [ours, theirs] = checks_[peer.value()];
  if (!ours.empty() && ours == theirs) fitting_.add(peer);
}

// 3. A seat tells the dealer whom it fits, once those could be a clique, and again as they grow.
void Avss::confirm() {
  if (fitting_.count() < committee_.overwhelming() || fitting_.count() == confirmed_) return;
  confirmed_ = fitting_.count();
  Confirmations message{std::vector<std::uint32_t>(committee_.size)};
  for (const SeatId seat : committee_.members())
    message.fits[seat.value()] = fitting_.contains(seat) ? 1 : 0;
  me_.send(dealer_.seat, encode(message));
}

// 4. The dealer broadcasts a clique. If it is honest, the honest seats will form one.
void Avss::take_confirmations(SeatId from, const Payload& payload) {
  const auto got = me_.parse<Confirmations>(from, payload, [&](const Confirmations& c) {
    return committee_.contains(from) && c.fits.size() == committee_.size;
  });
  if (!got || confirms_.empty()) return;
  for (std::size_t s = 0; s < committee_.size; ++s) {
    if (got->fits[s] == 1) confirms_[from.value()][s] = true;
  }
  confirmers_.add(from);
  if (confirmers_.count() < committee_.overwhelming()) return;
  if (const auto clique = find_clique(confirms_, committee_.f)) {
    confirms_ = decltype(confirms_)();
    clique_.announce(encode(SeatList{*clique}));
    dealt.set({});
  }
}

void Avss::advance() {
  if (rows.ready()) return;
  if (clique_.delivered.ready()) {
    const auto clique =
        SeatList::read(me_.field(), clique_.delivered.get(), committee_, committee_.overwhelming());
    if (clique) finish(*clique);
    return;
  }
  if (!clique_.proposal.ready()) confirm();
  // 5. A seat of the clique vouches for it only if it fits all of it.
  const auto fits = [&](SeatId seat) { return fitting_.contains(seat); };
  if (proposed_ &&
      (!std::ranges::binary_search(*proposed_, me_.id()) || std::ranges::all_of(*proposed_, fits)))
    clique_.endorse();
}

// 6. A seat outside the clique recovers its rows from the clique's cross-checks.
void Avss::finish(const std::vector<SeatId>& clique) {
  if (own_ && std::ranges::binary_search(clique, me_.id())) {
    checks_ = std::vector<Checks>();
    rows.set(*std::exchange(own_, std::nullopt));
    return;
  }
  SharesBySeat points(committee_.size);
  for (const SeatId seat : clique) {
    const auto check = decode<CrossCheck>(me_.field(), checks_[seat.value()].theirs);
    if (!check || check->values.size() != dealer_.secrets) continue;
    auto& theirs = points[seat.value()].emplace();
    theirs.reserve(dealer_.secrets);
    for (const Element value : check->values) theirs.push_back({value});
  }
  const auto decoded =
      decode_online(me_.field(), points, dealer_.secrets, committee_.f, committee_.f);
  if (!decoded) return;
  Values coefficients =
      Basis(points, dealer_.secrets, committee_.f, decoded->wrong).coefficients(me_.field());
  checks_ = std::vector<Checks>();
  rows.set(Rows(committee_.f, std::move(coefficients)));
}

}  // namespace qmpc
