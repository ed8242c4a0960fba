#include "impl/blocks/sync/vss_disputes.hpp"

#include <algorithm>
#include <utility>

#include "impl/blocks/sync/quorum_message.hpp"

namespace qmpc {
namespace {

bool lacks_rows(const Complaint& c) { return c.peer == c.accuser; }

bool well_formed(const Sharing& sharing, SeatId sender, const Complaints& complaints) {
  const auto fits = [&](const Complaint& c) {
    return c.accuser == sender && sharing.committee.contains(c.peer) &&
           c.dealer < sharing.dealers.size() &&
           (lacks_rows(c) ? c.values.empty()
                          : c.values.size() == 1 && c.position < sharing.dealers[c.dealer].secrets);
  };
  return std::ranges::all_of(complaints.list, fits) &&
         std::cmp_less_equal(std::ranges::count_if(complaints.list, lacks_rows),
                             sharing.corrupt_dealers());
}

bool is_right(const Field& field, const Complaint& c, const std::vector<Bivariate>& mine) {
  if (c.values.size() != 1 || c.position >= mine.size()) return false;
  Values row;
  mine[c.position].append_row(field, point_of(c.accuser), row);
  return evaluate(field, row, point_of(c.peer)) == c.values.front();
}

// An honest dealer reveals only corrupt seats.
void blame_the_often_revealed(Seat& me, const Sharing& sharing,
                              const std::vector<std::optional<Revealed>>& answers) {
  const std::size_t most = sharing.corrupt_dealers();
  for (const SeatId seat : sharing.committee.members()) {
    const auto reveals = [&](const auto& answer) { return answer && answer->contains(seat); };
    if (std::cmp_greater(std::ranges::count_if(answers, reveals), most))
      me.blame(seat, Offence::false_complaint);
  }
}

}  // namespace

Topic answer_topic(const Committee& committee, std::size_t secrets) {
  return {tag_of<Answer>, committee.f * secrets * (committee.f + 1), 1 + 2 * committee.f};
}

Payload answer_complaints(Seat& me, const Committee& committee, const Complaints& complaints,
                          const std::vector<Bivariate>& mine) {
  Answer reply;
  for (const Complaint& c : complaints.list) {
    if (std::ranges::count(reply.revealed, c.accuser, &RevealedRows::seat) != 0 ||
        is_right(me.field(), c, mine))
      continue;
    me.blame(c.accuser, Offence::false_complaint);
    reply.revealed.push_back(
        {c.accuser, Rows::dealt_to(me.field(), c.accuser, committee.f, mine).coefficients()});
  }
  return encode(reply);
}

std::optional<Revealed> read_answer(Seat& me, const Sharing& sharing, const Dispute& dispute,
                                    const Payload& broadcast) {
  const Committee& committee = sharing.committee;
  const Dealer& dealer = sharing.dealers[dispute.dealer];
  auto reply = me.parse<Answer>(dealer.seat, broadcast, [&](const Answer& a) {
    return std::ranges::all_of(a.revealed, [&](const RevealedRows& rows) {
      return committee.contains(rows.seat) &&
             rows.coefficients.size() == dealer.secrets * (committee.f + 1);
    });
  });
  if (!reply) return std::nullopt;
  Revealed revealed;
  for (RevealedRows& rows : reply->revealed) {
    revealed.emplace(rows.seat, Rows(committee.f, std::move(rows.coefficients)));
  }
  const auto settled = [&](const Complaint& c) {
    return revealed.contains(c.accuser) || revealed.contains(c.peer);
  };
  if (!std::ranges::all_of(dispute.complaints.list, settled)) return std::nullopt;
  return revealed;
}

bool approves(const Seat& me, const std::optional<Rows>& own, const Revealed& revealed) {
  if (!own || revealed.contains(me.id())) return false;
  for (const auto& [seat, rows] : revealed) {
    for (std::size_t k = 0; k < own->count(); ++k) {
      if (rows.at(me.field(), k, me.id()) != own->at(me.field(), k, seat)) return false;
    }
  }
  return true;
}

std::vector<std::size_t> count_approvals(Seat& me, const std::vector<Payload>& broadcasts,
                                         std::size_t disputes) {
  std::vector<std::size_t> counts(disputes);
  for (std::size_t s = 0; s < broadcasts.size(); ++s) {
    const auto vote = me.parse<Approvals>(SeatId(s), broadcasts[s], [&](const Approvals& a) {
      return a.approves.size() == disputes;
    });
    for (std::size_t k = 0; vote && k < disputes; ++k) {
      if (vote->approves[k] == 1) ++counts[k];
    }
  }
  return counts;
}

std::vector<Dispute> find_disputes(Seat& me, const Sharing& sharing,
                                   const std::vector<Payload>& broadcasts) {
  const std::size_t q = sharing.committee.size;
  std::vector<Complaints> all;
  std::vector<bool> against;  // Entry q a + p: seat a has complained of seat p.
  for (const SeatId sender : sharing.committee.members()) {
    if (broadcasts[sender.value()].empty()) continue;
    auto complaints = me.parse<Complaints>(sender, broadcasts[sender.value()], [&](const auto& m) {
      return well_formed(sharing, sender, m);
    });
    if (!complaints) continue;
    against.resize(q * q);
    for (const Complaint& c : complaints->list) against[q * sender.value() + c.peer.value()] = true;
    all.push_back(std::move(*complaints));
  }
  // Of one accuser's complaints about the same dealer and peer, the first counts.
  std::vector<std::pair<__uint128_t, const Complaint*>> sorted;
  for (const Complaints& complaints : all) {
    sorted.reserve(all.size() * complaints.list.size());
    for (const Complaint& c : complaints.list) {
      if (against[q * c.peer.value() + c.accuser.value()])
        sorted.emplace_back(sort_key(c.dealer, c.accuser, c.peer), &c);
    }
  }
  std::ranges::sort(sorted);
  const auto number = [](const auto& entry) { return entry.first; };
  sorted.erase(std::ranges::unique(sorted, {}, number).begin(), sorted.end());

  std::vector<Dispute> disputes;
  for (const auto& entry : sorted) {
    const Complaint& c = *entry.second;
    const bool clash = std::ranges::any_of(
        std::ranges::equal_range(sorted, sort_key(c.dealer, c.peer, c.accuser), {}, number),
        [&](const auto& mirror) {
          return mirror.second->position == c.position && mirror.second->values != c.values;
        });
    if (!clash && !lacks_rows(c)) continue;
    if (disputes.empty() || disputes.back().dealer != c.dealer) disputes.push_back({c.dealer, {}});
    disputes.back().complaints.list.push_back(c);
  }
  return disputes;
}

// An honest peer would have made the opposite complaint, or said that it has no rows.
void blame_evasive_peers(Seat& me, const Payload& own, const std::vector<Dispute>& disputes) {
  const Complaints complaints = decode<Complaints>(me.field(), own).value_or(Complaints{});
  for (const Complaint& mine : complaints.list) {
    const auto dispute = std::ranges::lower_bound(disputes, mine.dealer, {}, &Dispute::dealer);
    const auto replies = [&](const Complaint& c) {
      return c.dealer == mine.dealer && c.accuser == mine.peer &&
             (lacks_rows(c) || c.peer == me.id());
    };
    if (dispute == disputes.end() || std::ranges::none_of(dispute->complaints.list, replies))
      me.blame(mine.peer, Offence::false_complaint);
  }
}

void disqualify_at_once(Seat& me, const Sharing& sharing, std::vector<Dispute>& disputes,
                        Dealt& dealt) {
  std::erase_if(disputes, [&](const Dispute& dispute) {
    if (std::cmp_less_equal(std::ranges::count_if(dispute.complaints.list, lacks_rows),
                            sharing.committee.f))
      return false;
    dealt[dispute.dealer].reset();
    me.blame(sharing.dealers[dispute.dealer].seat, Offence::bad_sharing);
    return true;
  });
}

Task<> settle_disputes(Seat& me, Blocks& tools, const Sharing& sharing,
                       const std::vector<Dispute>& disputes, const std::vector<Bivariate>& mine,
                       Dealt& dealt) {
  const Committee& committee = sharing.committee;

  // 4. Each disputed dealer broadcasts its answer. A guest must be told the complaints first.
  std::vector<SeatId> dealers;
  dealers.reserve(disputes.size());
  Payload my_answer;
  std::size_t most_secrets = 0;
  for (const Dispute& dispute : disputes) {
    const Dealer& dealer = sharing.dealers[dispute.dealer];
    dealers.push_back(dealer.seat);
    most_secrets = std::max(most_secrets, dealer.secrets);
    if (dealer.seat == me.id())
      my_answer = answer_complaints(me, committee, dispute.complaints, mine);
    if (!committee.contains(dealer.seat)) me.send(dealer.seat, encode(dispute.complaints));
  }
  co_await me.next_round();
  const auto answers = co_await broadcast(me, tools, committee, dealers, my_answer,
                                          answer_topic(committee, most_secrets));

  // 5. With q - f approvals, f + 1 honest seats kept their rows. Those rows fix one polynomial, and
  // every other honest row, kept or revealed, agrees with them.
  std::vector<std::optional<Revealed>> revealed;
  revealed.reserve(disputes.size());
  Approvals vote;
  vote.approves.reserve(disputes.size());
  for (std::size_t k = 0; k < disputes.size(); ++k) {
    const auto& rows = revealed.emplace_back(read_answer(me, sharing, disputes[k], answers[k]));
    vote.approves.push_back(rows && approves(me, dealt[disputes[k].dealer], *rows) ? 1 : 0);
  }
  const Topic topic{tag_of<Approvals>, 0, 1 + disputes.size()};
  const auto votes =
      co_await broadcast(me, tools, committee, seats_of(committee.members()), encode(vote), topic);
  const std::vector<std::size_t> approvals = count_approvals(me, votes, disputes.size());
  for (std::size_t k = 0; k < disputes.size(); ++k) {
    std::optional<Rows>& own = dealt[disputes[k].dealer];
    if (!revealed[k] || approvals[k] < committee.overwhelming()) {
      own.reset();
      me.blame(dealers[k], Offence::bad_sharing);
    } else if (revealed[k]->contains(me.id())) {
      own = revealed[k]->at(me.id());
    }
  }
  blame_the_often_revealed(me, sharing, revealed);
}

bool answer_as_guest(Seat& me, const Committee& committee, const std::vector<Bivariate>& mine) {
  auto complaints = decode<Complaints>(me.field(), hear_quorum(me, committee.members()));
  if (!complaints) return false;
  // Only a bad quorum names a seat that it does not have.
  std::erase_if(complaints->list, [&](const auto& c) { return !committee.contains(c.accuser); });
  announce(me, committee, {me.id()}, answer_complaints(me, committee, *complaints, mine),
           answer_topic(committee, mine.size()));
  return true;
}

}  // namespace qmpc
