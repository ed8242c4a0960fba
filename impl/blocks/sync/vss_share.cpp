#include "impl/blocks/sync/vss_share.hpp"

#include <algorithm>

#include "impl/blocks/sync/vss_disputes.hpp"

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
  me.label(0, sharing.dealers);
  for (const SeatId peer : committee.members()) {
    points.copy_to(check.values, peer.value());
    me.send(peer, sent.emplace_back(encode(check)));
  }
  me.label(0, {});
  return sent;
}

// A peer needs no complaint if it is corrupt for certain: if it sends no cross-check, or differs on
// more dealers than can be corrupt.
std::vector<Complaint> differences(Seat& me, const Sharing& sharing, SeatId peer,
                                   std::span<const Element> ours) {
  std::vector<Complaint> found;
  const auto theirs = me.expect<CrossCheck>(
      peer, [&](const CrossCheck& check) { return check.values.size() == ours.size(); });
  std::size_t at = 0;
  for (std::uint32_t d = 0; theirs && d < sharing.dealers.size();
       at += sharing.dealers[d++].secrets) {
    const auto mine = ours.subspan(at, sharing.dealers[d].secrets);
    const auto first = std::ranges::mismatch(mine, std::span(theirs->values).subspan(at)).in1;
    if (first != mine.end())
      found.push_back(
          {d, me.id(), peer, {*first}, static_cast<std::uint32_t>(first - mine.begin())});
  }
  if (found.size() <= sharing.corrupt_dealers()) return found;
  me.blame(peer, Offence::false_complaint);
  return {};
}

// Rows that more than f peers contradict are as good as none.
Payload complain(Seat& me, const Sharing& sharing, const Dealt& dealt,
                 const std::vector<Payload>& sent) {
  Complaints complaints;
  std::vector<std::size_t> contradicted(dealt.size());
  for (const SeatId peer : sharing.committee.members()) {
    if (me.heard(peer) == sent[peer.value()]) continue;
    for (Complaint& c : differences(me, sharing, peer, sent[peer.value()].elements())) {
      ++contradicted[c.dealer];
      complaints.list.push_back(std::move(c));
    }
  }
  const auto lacks = [&](std::size_t d) {
    return !dealt[d] || contradicted[d] > sharing.committee.f;
  };
  std::erase_if(complaints.list, [&](const Complaint& c) { return lacks(c.dealer); });
  for (std::uint32_t d = 0; d < dealt.size(); ++d) {
    if (lacks(d)) complaints.list.push_back({d, me.id(), me.id(), {}, 0});
  }
  return complaints.list.empty() ? Payload() : encode(complaints);
}

// A dealer must reveal the rows that a seat lacks, which settles all differences with that seat.
Task<Payload> spare_those_without_rows(Seat& me, const Sharing& sharing, const Payload& drafted) {
  Complaints complaints = decode<Complaints>(me.field(), drafted).value_or(Complaints{});
  Lacking own;
  for (const Complaint& c : complaints.list) {
    if (c.peer == me.id()) own.dealers.push_back(c.dealer);
  }
  if (!own.dealers.empty()) me.send(sharing.committee.members(), encode(own));
  co_await me.next_round();
  for (const SeatId peer : sharing.committee.members()) {
    const auto theirs = decode<Lacking>(me.field(), me.heard(peer));
    if (!theirs || peer == me.id()) continue;
    std::erase_if(complaints.list, [&](const Complaint& c) {
      return c.peer == peer && std::ranges::count(theirs->dealers, c.dealer) != 0;
    });
  }
  co_return complaints.list.empty() ? Payload() : encode(complaints);
}

Task<Dealt> share_as_member(Seat& me, Blocks& tools, const Sharing& sharing,
                            const std::vector<Bivariate>& mine) {
  const Committee& committee = sharing.committee;
  Dealt dealt;
  Payload complaint = co_await deal_and_cross_check(me, sharing, mine, dealt);
  if (notice_rounds(committee) != 0)
    complaint = co_await spare_those_without_rows(me, sharing, complaint);

  // 3. The seats broadcast complaints about what differs.
  const std::vector<Payload> complaints = co_await broadcast(
      me, tools, committee, seats_of(committee.members()), complaint, complaints_topic(sharing));

  // 4 and 5. Dealers answer the disputes in public, and the seats vote on the answers.
  std::vector<Dispute> disputes = find_disputes(me, sharing, complaints);
  blame_evasive_peers(me, complaint, disputes);
  disqualify_at_once(me, sharing, disputes, dealt);
  if (!disputes.empty()) co_await settle_disputes(me, tools, sharing, disputes, mine, dealt);
  co_return dealt;
}

// A guest hears from the committee only if there is a dispute.
Task<Dealt> deal_as_guest(Seat& me, Blocks& tools, const Committee& committee,
                          const std::vector<Bivariate>& mine) {
  deal(me, committee, mine);
  me.allow(64 * committee.size * committee.some_honest());
  co_await me.until(me.now() + 3 + notice_rounds(committee) + broadcast_rounds(tools, committee));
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

// An honest seat has at most f complaints of each corrupt dealer, and complains of each corrupt
// peer for at most as many dealers.
Topic complaints_topic(const Sharing& sharing) {
  const std::size_t most = std::min(sharing.dealers.size(), 2 * sharing.corrupt_dealers()) *
                           std::max<std::size_t>(sharing.committee.f, 1);
  return {tag_of<Complaints>, most, 1 + 5 * most, sharing.dealers};
}

Task<Dealt> vss_share(Seat& me, Blocks& tools, const Sharing& sharing,
                      const std::vector<Bivariate>& mine) {
  if (sharing.committee.contains(me.id())) return share_as_member(me, tools, sharing, mine);
  return deal_as_guest(me, tools, sharing.committee, mine);
}

Round vss_share_rounds(const Blocks& tools, const Committee& committee) {
  return 3 + notice_rounds(committee) + 3 * broadcast_rounds(tools, committee);
}

}  // namespace qmpc
