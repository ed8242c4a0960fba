#include "impl/sync/vss_share.hpp"

#include <algorithm>

#include "impl/sync/vss_disputes.hpp"

namespace qmpc {
namespace {

std::size_t total_secrets(const Sharing& sharing) {
  std::size_t total = 0;
  for (const Dealer& dealer : sharing.dealers) total += dealer.secrets;
  return total;
}

void deal(Seat& me, const Committee& committee, const std::vector<Bivariate>& mine) {
  me.label(committee);
  if (mine.empty()) return;
  const Matrix rows = Rows::dealt_to_all(me.field(), committee, mine);
  Deal message;
  for (const SeatId seat : committee.members()) {
    rows.copy_to(message.coefficients, seat.value());
    me.send(seat, encode(message));
  }
}

// The length of a deal is what bounds its degree.
Dealt hear_deals(Seat& me, const Sharing& sharing) {
  const std::size_t f = sharing.committee.f;
  Dealt dealt;
  dealt.reserve(sharing.dealers.size());
  for (const Dealer& dealer : sharing.dealers) {
    auto got = me.expect<Deal>(dealer.seat, [&](const Deal& d) {
      return d.coefficients.size() == dealer.secrets * (f + 1);
    });
    dealt.push_back(got ? std::optional(Rows(f, std::move(got->coefficients))) : std::nullopt);
  }
  return dealt;
}

std::vector<Payload> send_cross_checks(Seat& me, const Sharing& sharing, const Dealt& dealt) {
  const Committee& committee = sharing.committee;
  const std::size_t width = committee.f + 1;
  Values rows;
  rows.reserve(total_secrets(sharing) * width);
  for (std::size_t d = 0; d < dealt.size(); ++d) {
    if (dealt[d]) {
      rows.insert(rows.end(), dealt[d]->coefficients().begin(), dealt[d]->coefficients().end());
    } else {
      rows.resize(rows.size() + sharing.dealers[d].secrets * width);
    }
  }
  const Matrix points = evaluate_at_seats(me.field(), rows, width, committee.size);
  std::vector<Payload> sent;
  sent.reserve(committee.size);
  CrossCheck check;
  for (const SeatId peer : committee.members()) {
    points.copy_to(check.values, peer.value());
    me.send(peer, sent.emplace_back(encode(check)));
  }
  return sent;
}

// A peer that sends no cross-check is corrupt for certain, so it needs no complaint.
Payload complain(Seat& me, const Sharing& sharing, const Dealt& dealt,
                 const std::vector<Payload>& sent) {
  Complaints complaints;
  for (std::uint32_t d = 0; d < dealt.size(); ++d) {
    if (!dealt[d]) complaints.list.push_back({d, me.id(), me.id(), {}});
  }
  for (const SeatId peer : sharing.committee.members()) {
    if (peer == me.id() || me.heard(peer) == sent[peer.value()]) continue;
    const auto ours = sent[peer.value()].elements();
    const auto theirs = me.expect<CrossCheck>(
        peer, [&](const CrossCheck& check) { return check.values.size() == ours.size(); });
    if (!theirs) continue;
    complaints.list.reserve(dealt.size());
    std::size_t at = 0;
    for (std::uint32_t d = 0; d < dealt.size(); at += sharing.dealers[d++].secrets) {
      const auto mine = ours.subspan(at, sharing.dealers[d].secrets);
      if (dealt[d] &&
          !std::ranges::equal(mine, std::span(theirs->values).subspan(at, mine.size()))) {
        complaints.list.push_back({d, me.id(), peer, Values(mine.begin(), mine.end())});
      }
    }
  }
  return complaints.list.empty() ? Payload() : encode(complaints);
}

Task<Dealt> share_as_member(Seat& me, Toolbox& tools, const Sharing& sharing,
                            const std::vector<Bivariate>& mine) {
  const Committee& committee = sharing.committee;
  Dealt dealt;
  const Payload complaint = co_await deal_and_cross_check(me, sharing, mine, dealt);

  // 3. The seats broadcast complaints about what differs.
  const std::vector<Payload> complaints = co_await broadcast(
      me, tools, committee, seats_of(committee.members()), complaint, complaints_topic(sharing));

  // 4 and 5. Dealers answer the disputes in public, and the seats vote on the answers.
  const std::vector<Dispute> disputes = find_disputes(me, sharing, complaints);
  if (!disputes.empty()) co_await settle_disputes(me, tools, sharing, disputes, mine, dealt);
  co_return dealt;
}

// A guest hears from the committee only if there is a dispute.
Task<Dealt> deal_as_guest(Seat& me, Toolbox& tools, const Committee& committee,
                          const std::vector<Bivariate>& mine) {
  deal(me, committee, mine);
  co_await me.until(me.now() + 3 + broadcast_rounds(tools, committee));
  if (answer_as_guest(me, committee, mine))
    co_await me.until(me.now() + broadcast_rounds(tools, committee));
  co_return Dealt();
}

}  // namespace

Task<Payload> deal_and_cross_check(Seat& me, const Sharing& sharing,
                                   const std::vector<Bivariate>& mine, Dealt& dealt) {
  // 1. Each dealer sends each seat its rows.
  deal(me, sharing.committee, mine);
  co_await me.next_round();
  dealt = hear_deals(me, sharing);

  // 2. Each two seats compare the point that their rows have in common.
  const std::vector<Payload> sent = send_cross_checks(me, sharing, dealt);
  co_await me.next_round();
  co_return complain(me, sharing, dealt, sent);
}

Topic complaints_topic(const Sharing& sharing) {
  const std::size_t q = sharing.committee.size;
  return {tag_of<Complaints>, q * total_secrets(sharing), 1 + 4 * q * sharing.dealers.size(),
          sharing.dealers};
}

Task<Dealt> vss_share(Seat& me, Toolbox& tools, const Sharing& sharing,
                      const std::vector<Bivariate>& mine) {
  if (sharing.committee.contains(me.id())) return share_as_member(me, tools, sharing, mine);
  return deal_as_guest(me, tools, sharing.committee, mine);
}

Round vss_share_rounds(const Toolbox& tools, const Committee& committee) {
  return 3 + 3 * broadcast_rounds(tools, committee);
}

}  // namespace qmpc
