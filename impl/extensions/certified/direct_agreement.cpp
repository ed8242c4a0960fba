#include "impl/extensions/certified/direct_agreement.hpp"

#include <algorithm>

#include "impl/blocks/async/avss_reconst.hpp"
#include "impl/blocks/sync/vss_reconst.hpp"
#include "impl/extensions/certified/contributions.hpp"
#include "impl/paper/async/gen_rand.hpp"

namespace qmpc {
namespace {

// Synchronously the elections start a round apart, which divides the traffic of the busiest round.
Round direct_waves(const CertifiedSizes& sizes) { return std::min<Round>(sizes.elections, 8); }

// Sharing, opening and proclaiming.
Round toss_rounds(const CertifiedSizes& sizes, std::size_t seats, const Blocks& tools) {
  return tools.vss_rounds(sizes.committee(seats)) + 2;
}

// As toss_together, but only the first seats contribute.
Task<Values> toss_with_few(Seat& me, Blocks& tools, Committee committee, Contributions parts) {
  Values rho(parts.each);
  me.tape().draw(Use::mask, rho);
  Sharing sharing = Sharing::by_all_members(committee, parts.each);
  sharing.dealers.resize(parts.dealers);
  std::vector<Bivariate> mine;
  for (std::size_t k = 0; me.id().value() < parts.dealers && k < parts.each; ++k)
    mine.push_back(Bivariate::hiding(rho[k], committee.f, me.tape()));
  // The sum that is opened may be one honest contribution, and so is no mask.
  me.label(Purpose::coin);
  const Dealt dealt = co_await tools.vss_share(me, sharing, mine);
  co_return co_await vss_reconst(me, committee, parts.combine(me.field(), dealt));
}

Round top_start(const CertifiedSizes& sizes, const Blocks& tools) {
  return sizes.elections == 0 ? 0 : direct_waves(sizes) + toss_rounds(sizes, sizes.seats, tools);
}

}  // namespace

DirectAgreement::DirectAgreement(AsyncParty& party, const Channel& me, const CertifiedSizes& sizes,
                                 AsyncToolbox* tools, std::size_t length)
    : party_(&party),
      me_(me),
      sizes_(sizes),
      async_tools_(tools),
      length_(length),
      code_(sizes.committee(sizes.top_seats()), length),
      decided_(sizes.elections),
      seated_(sizes.candidates()),
      heard_(sizes.candidates()) {
  me.listen(*this);
  while (results_.size() < sizes.elections) results_.emplace_back(sizes.seats);
  if (sizes.elections == 0) {
    for (const SeatId fixed : SeatRange{0, sizes.seats}) seat(fixed, fixed);
  }
  if (tools == nullptr || election() >= sizes.elections) return;
  const Channel own =
      party.settle({Stage::election, 1 + election()}, std::make_shared<Roster>(electors()),
                   SeatId(me.id().value() % sizes.seats));
  first_toss_.then([this] { proclaim(first_toss_.get(), false); });
  own.spawn(
      toss_jointly(own, *tools, sizes.committee(sizes.seats), sizes.winners + 1, first_toss_));
}

Roster DirectAgreement::electors() const {
  Roster roster;
  for (std::size_t s = 1; s <= sizes_.seats; ++s)
    roster.emplace_back(election() * sizes_.seats + s);
  return roster;
}

void DirectAgreement::proclaim(Values tossed, bool top) const {
  Proclamation said;
  if (top) {
    tossed.resize(code_.pieces * code_.width);
    for (std::size_t at = 0; at < tossed.size(); at += code_.width)
      said.string.push_back(evaluate(me_.field(), std::span(tossed).subspan(at, code_.width),
                                     point_of(top_seat_.value())));
  } else {
    said.winners = draw_winners(me_.field(), tossed, sizes_.seats, sizes_.winners);
  }
  me_.send(SeatRange{0, sizes_.n}, encode(said));
}

// What f + 1 seats of a good committee say is what its honest seats say.
void DirectAgreement::handle(SeatId from, const Payload& payload) {
  const auto said = me_.parse<Proclamation>(from, payload, [&](const Proclamation& p) {
    const auto is_seat = [&](std::uint32_t winner) { return winner < sizes_.seats; };
    return from.value() < sizes_.candidates() && std::ranges::all_of(p.winners, is_seat) &&
           (p.string.empty() ? sizes_.elections > 0 && p.winners.size() == sizes_.winners
                             : p.string.size() == code_.pieces);
  });
  if (!said) return;
  if (said->string.empty()) {
    const std::size_t held = from.value() / sizes_.seats;
    if (results_[held].add(SeatId(from.value() % sizes_.seats), payload) >
            sizes_.committee(sizes_.seats).f &&
        decided_.add(SeatId(held)))
      seat_winners(held, said->winners);
  } else if (heard_.add(from)) {
    seated_.contains(from) ? count(from, said->string) : void(early_[from] = said->string);
  }
}

void DirectAgreement::seat_winners(std::size_t election,
                                   const std::vector<std::uint32_t>& winners) {
  for (std::size_t slot = 0; slot < winners.size(); ++slot)
    seat(SeatId(election * sizes_.winners + slot), SeatId(election * sizes_.seats + winners[slot]));
}

void DirectAgreement::seat(SeatId top_seat, SeatId holder) {
  if (!seated_.add(holder)) return;
  const PartyId party(holder.value() + 1);
  top_[top_seat] = party;
  if (const auto piece = early_.extract(holder)) count(holder, piece.mapped());
  if (holder == me_.id()) top_seat_ = top_seat;
  if (top_toss_ != nullptr) {
    top_toss_->introduce(top_seat, party);
  } else if (top_seat_ && async_tools_ != nullptr) {
    const auto roster = std::make_shared<Roster>(sizes_.top_seats(), party_->id());
    const Channel own = party_->settle({Stage::election, 0}, roster, *top_seat_);
    top_toss_ = &own.make<AsyncToss>(own, *async_tools_, roster, length_);
    top_toss_->tossed.then([this] { proclaim(top_toss_->tossed.get(), true); });
    for (const auto& [known, by] : top_) top_toss_->introduce(known, by);
  }
}

void DirectAgreement::count(SeatId holder, const Values& piece) {
  if (string.ready()) return;
  // Its top seat is among those of its election.
  auto held = top_.lower_bound(
      sizes_.elections == 0 ? holder : SeatId(holder.value() / sizes_.seats * sizes_.winners));
  while (held->second != PartyId(holder.value() + 1)) ++held;
  pieces_.resize(sizes_.top_seats());
  std::vector<Share>& own = pieces_[held->first.value()].emplace();
  for (const Element value : piece) own.push_back({value});

  const std::size_t degree = code_.width - 1;
  const auto decoded = decode_online(me_.field(), pieces_, code_.pieces, degree,
                                     sizes_.committee(sizes_.top_seats()).f);
  if (!decoded) return;
  Values whole = Basis(pieces_, code_.pieces, degree, decoded->wrong).coefficients(me_.field());
  whole.resize(length_);
  pieces_ = SharesBySeat();
  string.set(std::move(whole));
}

Task<> DirectAgreement::stand(Seat& me, Toolbox& tools, bool top) {
  if (!top) co_await me.until(election() % direct_waves(sizes_));
  const Committee committee = sizes_.committee(me.roster().size());
  const Contributions parts = top ? Contributions::spread(committee, length_)
                                  : Contributions::by_fewest(committee, sizes_.winners + 1);
  const Values tossed = co_await toss_with_few(me, tools, committee, parts);
  proclaim(tossed, top);
}

Task<> DirectAgreement::keep_time(Party& party, Toolbox& tools) {
  if (election() < sizes_.elections) {
    party.join({Stage::election, 1 + election()}, electors(),
               SeatId(me_.id().value() % sizes_.seats),
               [this, &tools](Seat& me) { return stand(me, tools, false); });
  }
  co_await party.until(top_start(sizes_, tools));
  if (!top_seat_) co_return;
  // A seat whose holder is unknown points at this party itself, and counts as faulty.
  Roster roster(sizes_.top_seats(), party.id());
  for (const auto& [known, by] : top_) roster[known.value()] = by;
  party.join({Stage::election, 0}, std::move(roster), *top_seat_,
             [this, &tools](Seat& me) { return stand(me, tools, true); });
}

Round DirectAgreement::rounds(const CertifiedSizes& sizes, const Blocks& tools) {
  return top_start(sizes, tools) + toss_rounds(sizes, sizes.top_seats(), tools);
}

}  // namespace qmpc
