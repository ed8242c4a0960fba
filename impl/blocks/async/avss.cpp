#include "impl/blocks/async/avss.hpp"

#include "impl/blocks/async/avss_reconst.hpp"

namespace qmpc {

Avss::Avss(const Channel& me, const Committee& committee, const Dealer& dealer)
    : me_(me.among(committee)),
      committee_(committee),
      dealer_(dealer),
      checks_(committee.size),
      fitting_(committee.size),
      confirmers_(committee.size),
      broadcast_(me.child(0), committee, dealer.seat, Star::topic(committee)) {
  me.listen(*this);
  const auto take_star = [this] {
    const auto& latest = broadcast_.delivered.ready() ? broadcast_.delivered : broadcast_.proposal;
    star_ = Star::read(me_.field(), latest.get(), committee_);
    advance();
  };
  broadcast_.proposal.then(take_star);
  broadcast_.delivered.then(take_star);
}

// 1. The dealer sends each seat its rows.
void Avss::deal(const std::vector<Bivariate>& polynomials) {
  graph_ = std::make_unique<ConfirmationGraph>(committee_.size);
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
  } else if (payload.tag() == tag_of<Level>) {
    const auto said =
        me_.parse<Level>(from, payload, [](const Level& l) { return l.level <= Level::ready; });
    if (said) levels().hear(from, *said);
    advance();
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

// 3. A seat tells the dealer whom it fits, once they are q - f, and again as they grow.
void Avss::confirm() {
  if (fitting_.count() < committee_.overwhelming() || fitting_.count() == confirmed_) return;
  confirmed_ = fitting_.count();
  Confirmations message{std::vector<std::uint32_t>(committee_.size)};
  for (const SeatId seat : committee_.members())
    message.fits[seat.value()] = fitting_.contains(seat) ? 1 : 0;
  me_.send(dealer_.seat, encode(message));
}

// 4. The dealer broadcasts a star. If it is honest, the honest seats will confirm each other.
void Avss::take_confirmations(SeatId from, const Payload& payload) {
  const auto got = me_.parse<Confirmations>(from, payload, [&](const Confirmations& c) {
    return committee_.contains(from) && c.fits.size() == committee_.size;
  });
  if (!got || !graph_) return;
  bool news = false;
  for (const SeatId seat : committee_.members())
    news = (got->fits[seat.value()] == 1 && graph_->confirm(from, seat)) || news;
  confirmers_.add(from);
  if (!news || confirmers_.count() < committee_.overwhelming()) return;
  const std::uint64_t before = graph_->steps();
  const std::optional<Star> star = find_star(*graph_, committee_);
  me_.spend(graph_->steps() - before);
  if (!star) return;
  graph_.reset();
  broadcast_.announce(encode(*star));
  dealt.set({});
}

StarLevels& Avss::levels() {
  if (!levels_) levels_ = std::make_unique<StarLevels>(committee_);
  return *levels_;
}

// 6. A seat whose own rows are not known to be right recovers them from those that are.
void Avss::finish(const std::function<bool(SeatId)>& has_right_rows) {
  if (own_ && has_right_rows(me_.id())) {
    checks_ = std::vector<Checks>();
    rows.set(*std::exchange(own_, std::nullopt));
    return;
  }
  SharesBySeat points(committee_.size);
  for (const SeatId seat : committee_.members()) {
    if (!has_right_rows(seat)) continue;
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

void Avss::advance() {
  if (rows.ready()) return;
  if (!broadcast_.proposal.ready() && !broadcast_.delivered.ready()) confirm();
  if (!star_) return;
  if (!broadcast_.delivered.ready()) {
    // 5. A seat of C vouches for the star only if it fits all of D.
    if (!star_->has(Star::in_c, me_.id()) || star_->lies_within(Star::in_d, fitting_))
      broadcast_.endorse();
  } else if (star_->count(Star::in_c) >= threshold::wide_core(committee_.f)) {
    finish([this](SeatId seat) { return star_->has(Star::in_d, seat); });
  } else {
    levels().climb(me_, fitting_, star_->lies_within(Star::in_c, fitting_));
    if (levels_->done()) finish([this](SeatId seat) { return levels_->has_right_rows(seat); });
  }
}

}  // namespace qmpc
