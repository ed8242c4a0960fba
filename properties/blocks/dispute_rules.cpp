// Attacks on VSS-Share that stay just within, or go just beyond, each count at which a dispute is
// cut short: the dealers that a peer may differ on, the peers that may contradict a row, and the
// seats that may be left without rows.

#include "impl/blocks/sync/broadcast.hpp"
#include "impl/blocks/sync/vss_disputes.hpp"
#include "impl/blocks/sync/vss_messages.hpp"
#include "impl/blocks/sync/vss_share.hpp"
#include "properties/blocks/checks.hpp"
#include "properties/blocks/small_quorum.hpp"

namespace qmpc {
namespace {

// With an ideal broadcast, and all dealers in the committee.
enum SharingRound : std::uint8_t {
  of_deals,
  of_checks,
  of_notices,
  of_complaints,
  of_relays,
  of_answers,
  of_votes
};

// The first f seats are corrupt, and every seat deals two secrets.
class DisputedSharing {
 public:
  DisputedSharing(const Committee& committee, Dice dice)
      : q_(committee.size),
        f_(committee.f),
        sharing_(Sharing::by_all_members(committee, secrets)),
        dice_(dice),
        tape_(field_, Stream(dice.word(), "dealers")),
        held_(q_) {
    for (std::size_t d = 0; d < q_; ++d) {
      auto& own = polynomials_.emplace_back();
      for (std::size_t k = 0; k < secrets; ++k)
        own.push_back(Bivariate::hiding(Element{k}, f_, tape_));
    }
  }

  // What went wrong, if anything.
  std::string run() {
    PartySet corrupt;
    for (std::size_t s = 0; s < f_; ++s) corrupt.emplace(s + 1);
    const BlameLog blames =
        ScriptedRun(field_, q_, corrupt, [&](Round now, auto seen, auto& out) {
          if (now >= of_notices) now += 1 - notice_rounds(sharing_.committee);
          watch(now, seen);
          for (std::size_t from = 0; from < f_; ++from) {
            for (std::size_t to = f_; to < q_; ++to)
              out.push_back(ScriptedRun::message(from, to, utterance(now, from, to)));
          }
        }).run([&](Seat& me) { return share(me); });
    if (!std::ranges::all_of(blames, [&](const Blame& b) { return corrupt.contains(b.culprit); }))
      return "an honest seat is blamed";
    for (std::size_t d = 0; d < q_; ++d) judge(d);
    for (const Complaint& c : heard_) {
      const bool noticed = notices_.contains({c.dealer, c.peer});
      if (notice_rounds(sharing_.committee) != 0 && noticed != (c.peer == c.accuser))
        fault_ = "a lack of rows is not told ahead, or is not heeded";
    }
    return fault_;
  }

  [[nodiscard]] bool mended_a_row() const { return mended_; }

 private:
  static constexpr std::size_t secrets = 2;

  [[nodiscard]] Rows true_rows(std::size_t d, std::size_t seat) const {
    return Rows::dealt_to(field_, SeatId(seat), f_, polynomials_[d]);
  }
  // One of 0, 1, f and f + 1.
  [[nodiscard]] std::size_t around_f(Dice dice) const {
    return std::array<std::size_t, 5>{0, 1, f_, f_, f_ + 1}.at(dice.below(5));
  }
  // The last seats are the ones that a corrupt dealer wrongs.
  [[nodiscard]] bool is_wronged(std::size_t d, std::size_t seat) const {
    return seat + around_f(dice_.at(1).at(d)) >= q_;
  }

  // A wrong row is missing, or meets the true one at the first few honest seats.
  [[nodiscard]] Payload deal(std::size_t d, std::size_t to) const {
    Values rows = true_rows(d, to).coefficients();
    if (!is_wronged(d, to)) return encode(Deal{rows});
    Dice dice = dice_.at(2).at(d).at(dice_.at(3).percent(50) ? to : 0);
    if (dice.percent(20)) return {};
    Polynomial error{{1}};
    for (std::size_t k = dice.percent(70) ? 0 : dice.below(f_ + 1); k < f_; ++k)
      error = multiply(field_, error, {field_.negate(point_of(SeatId(f_ + k))), {1}});
    const std::size_t first = dice.below(secrets) * (f_ + 1);
    for (std::size_t i = 0; i < error.size(); ++i)
      rows[first + i] = field_.add(rows[first + i], error[i]);
    return encode(Deal{rows});
  }

  // It mirrors the receiver's, but for some dealers: the first ones or the last.
  [[nodiscard]] Payload cross_check(std::size_t from, std::size_t to) const {
    CrossCheck check = checks_.at({to, from});
    Dice dice =
        dice_.at(4).at(dice_.at(5).percent(50) ? from : 0).at(dice_.at(6).percent(50) ? to : 0);
    const bool honest_dealers = dice.percent(60);
    for (std::size_t k = 0; k < around_f(dice.at(0)); ++k) {
      Element& value =
          check.values.at((honest_dealers ? q_ - 1 - k : k) * secrets + dice.below(secrets));
      value = field_.add(value, {1});
    }
    return encode(check);
  }

  // It tells some seats that it lacks some rows, and does not keep to that.
  [[nodiscard]] Payload notice(std::size_t from, std::size_t to) const {
    Dice dice = dice_.at(11).at(from).at(to);
    Lacking said;
    for (std::size_t k = dice_.at(12).percent(50) ? 0 : around_f(dice.at(0)); k > 0; --k)
      said.dealers.push_back(static_cast<std::uint32_t>(dice.below(q_ + 1)));
    return encode(said);
  }

  // It contradicts those that complain of it, and claims to lack some honest dealers' rows.
  [[nodiscard]] Payload complaints(std::size_t from) const {
    Dice dice = dice_.at(7).at(from);
    Complaints own;
    for (const Complaint& c : heard_) {
      if (c.peer == SeatId(from) && dice.percent(80))
        own.list.push_back(
            {c.dealer, c.peer, c.accuser, {field_.add(c.values.at(0), {1})}, c.position});
    }
    own.list.resize(std::min(own.list.size(), f_ * f_));
    for (std::uint32_t k = 0; k < around_f(dice_.at(8)); ++k)
      own.list.push_back({static_cast<std::uint32_t>(f_) + k, SeatId(from), SeatId(from), {}, 0});
    return encode(own);
  }

  // It reveals the true rows of those that it has wronged, or of all but one of them.
  [[nodiscard]] Payload answer(std::size_t d) const {
    Answer reply;
    for (std::size_t s = f_; s < q_; ++s) {
      if (is_wronged(d, s)) reply.revealed.push_back({SeatId(s), true_rows(d, s).coefficients()});
    }
    if (!reply.revealed.empty() && dice_.at(9).at(d).percent(25)) reply.revealed.pop_back();
    return encode(reply);
  }

  [[nodiscard]] Payload utterance(Round now, std::size_t from, std::size_t to) const {
    if (now == of_deals) return deal(from, to);
    if (now == of_checks) return cross_check(from, to);
    if (now == of_notices) return notice(from, to);
    if (now == of_complaints) return encode(Announcement{complaints(from)});
    if (now == of_answers) return encode(Announcement{answer(from)});
    const std::uint32_t approves = dice_.at(10).percent(80) ? 1 : 0;
    return encode(Announcement{encode(Approvals{std::vector(disputes_, approves)})});
  }

  void watch(Round now, std::span<const Envelope> seen) {
    for (const Envelope& e : seen) {
      if (now == of_checks)
        checks_[{e.sender.value(), e.receiver.value()}] =
            decode<CrossCheck>(field_, e.payload).value();
      for (const std::uint32_t d : decode<Lacking>(field_, e.payload).value_or(Lacking{}).dealers)
        notices_.emplace(d, e.sender);
      if (now < of_complaints || e.receiver != SeatId(0)) continue;
      const Payload said = decode<Announcement>(field_, e.payload).value().value;
      for (const Complaint& c : decode<Complaints>(field_, said).value_or(Complaints{}).list) {
        heard_.push_back(c);
        if (c.dealer >= f_ && c.peer.value() >= f_)
          fault_ = "an honest seat gives away an honest row";
      }
      for (const RevealedRows& rows : decode<Answer>(field_, said).value_or(Answer{}).revealed) {
        if (rows.seat.value() >= f_) fault_ = "an honest dealer reveals an honest row";
      }
      if (const auto vote = decode<Approvals>(field_, said)) disputes_ = vote->approves.size();
    }
  }

  void judge(std::size_t d) {
    for (std::size_t s = f_; s < q_; ++s) {
      const std::optional<Rows>& own = held_[s].at(d);
      if (d >= f_ && (!own || own->coefficients() != true_rows(d, s).coefficients()))
        fault_ = "an honest dealer's rows are lost";
      mended_ = mended_ || (d < f_ && own && is_wronged(d, s));
      for (std::size_t t = f_; t < s; ++t) {
        const std::optional<Rows>& other = held_[t].at(d);
        bool fits = own.has_value() == other.has_value();
        for (std::size_t k = 0; own && other && k < secrets; ++k)
          fits = fits && own->at(field_, k, SeatId(t)) == other->at(field_, k, SeatId(s));
        if (!fits) fault_ = "a dealer is not bound";
      }
    }
  }

  Task<> share(Seat& me) {
    held_[me.id().value()] =
        co_await vss_share(me, tools_, sharing_, polynomials_[me.id().value()]);
  }

  std::size_t q_;
  std::size_t f_;
  Sharing sharing_;
  Dice dice_;
  Field field_;
  SeededTape tape_;
  small_quorum::IdealBroadcast tools_;
  std::vector<std::vector<Bivariate>> polynomials_;
  std::map<std::pair<std::size_t, std::size_t>, CrossCheck> checks_;
  std::set<std::pair<std::uint32_t, SeatId>> notices_;  // Dealer and seat.
  std::vector<Complaint> heard_;
  std::size_t disputes_ = 0;
  std::vector<Dealt> held_;
  std::string fault_;
  bool mended_ = false;
};

// What seat 0 of four makes of the complaints of all, when all four have dealt two secrets.
struct Hearing {
  explicit Hearing(const std::vector<Complaint>& all) {
    std::vector<Complaints> lists(4);
    for (const Complaint& c : all) lists[c.accuser.value()].list.push_back(c);
    std::vector<Payload> broadcasts;
    broadcasts.reserve(lists.size());
    for (const Complaints& list : lists) broadcasts.push_back(encode(list));
    const Sharing sharing = Sharing::by_all_members(small_quorum::four_seats, 2);
    small_quorum::IdleSeat lone(field, 0);
    std::vector<Dispute> found = find_disputes(lone.seat, sharing, broadcasts);
    blame_evasive_peers(lone.seat, broadcasts.front(), found);
    Dealt dealt(4, Rows(1, Values(4)));
    disqualify_at_once(lone.seat, sharing, found, dealt);
    for (const Dispute& dispute : found) to_answer += dispute.complaints.list.size();
    for (const Blame& blame : lone.party.blames()) blamed.insert(blame.culprit.value() - 1);
    disqualified = static_cast<std::size_t>(
        std::ranges::count_if(dealt, [](const auto& rows) { return !rows; }));
  }
  [[nodiscard]] bool is(std::size_t complaints, const std::set<std::size_t>& culprits) const {
    return to_answer == complaints && blamed == culprits;
  }

  Field field{5};
  std::size_t to_answer = 0;
  std::set<std::size_t> blamed;
  std::size_t disqualified = 0;
};

// The table of docs/protocols.md, and the complaints that count for nothing.
void complaints_are_sorted_out(Finding& finding) {
  const auto of = [](std::uint32_t dealer, std::size_t accuser, std::size_t peer,
                     std::uint32_t position = 0) {
    return Complaint{dealer, SeatId(accuser), SeatId(peer),
                     Values(accuser == peer ? 0 : 1, {accuser}), position};
  };
  finding.expect(Hearing({of(2, 0, 1), of(2, 1, 0), of(2, 1, 0)}).is(2, {}));
  finding.expect(Hearing({of(2, 0, 1), of(2, 1, 1)}).is(1, {}));
  const std::vector<std::vector<Complaint>> evasions{
      {}, {of(2, 1, 0, 1)}, {of(2, 1, 3)}, {of(3, 1, 0)}};
  for (const auto& evasion : evasions) {
    for (const std::size_t others : {0U, 1U, 2U}) {
      std::vector<Complaint> all = evasion;
      all.push_back(of(2, 0, 1));
      if (others > 0) all.push_back(others == 1 ? of(2, 3, 3) : of(3, 1, 1));
      finding.expect(Hearing(all).is(others > 0 ? 1 : 0, {1}));
    }
  }
  finding.expect(Hearing({of(2, 1, 3, 1), of(2, 3, 1)}).is(0, {}));
  Complaint two_values = of(2, 1, 3);
  two_values.values.emplace_back();
  for (const Complaint& improper :
       {of(4, 1, 3), of(2, 1, 4), of(2, 1, 3, 2), two_values, of(3, 1, 1)})
    finding.expect(Hearing({of(2, 1, 1), improper}).is(0, {1}));
  const Hearing neglected({of(2, 1, 1), of(2, 3, 3)});
  finding.expect(neglected.is(0, {2}) && neglected.disqualified == 1);
}

Task<> hear_and_answer(Seat& me, const std::vector<Bivariate>& mine) {
  co_await me.next_round();
  static_cast<void>(answer_as_guest(me, small_quorum::four_seats, mine));
}

// Only a bad quorum tells a guest of improper complaints. It gets the rows of its own seats at
// most.
void a_guest_answers_any_complaint(Finding& finding) {
  const Field field(5);
  SeededTape tape(field, Stream(1, "guest"));
  const std::vector mine{Bivariate::hiding(Element{1}, 1, tape)};
  const std::vector<std::pair<Complaint, std::size_t>> cases{
      {{0, SeatId(1), SeatId(2), {{0}}, 1}, 1},
      {{0, SeatId(1), SeatId(2), {{0}}, 2}, 1},
      {{0, SeatId(1), SeatId(2), {}, 0}, 1},
      {{0, SeatId(4), SeatId(4), {}, 0}, 0}};
  for (const auto& [complaint, revealed] : cases) {
    const Payload told = encode(Complaints{{complaint}});
    std::optional<Answer> answer;
    ScriptedRun(field, 5, {PartyId(1), PartyId(2), PartyId(3), PartyId(4)},
                [&](Round now, auto seen, auto& out) {
                  for (std::size_t from = 0; from < 4 && now == 0; ++from)
                    out.push_back(ScriptedRun::message(from, small_quorum::guest_seat, told));
                  for (const Envelope& e : seen)
                    answer =
                        decode<Answer>(field, decode<Announcement>(field, e.payload).value().value);
                })
        .run([&](Seat& me) { return hear_and_answer(me, mine); });
    finding.expect(answer && answer->revealed.size() == revealed);
  }
}

// Revealed rows have just the length of a deal, which is what bounds their degree.
void an_answer_has_whole_rows(Finding& finding) {
  const Field field(5);
  small_quorum::IdleSeat lone(field, 0);
  const Sharing sharing = Sharing::by_all_members(small_quorum::four_seats, 2);
  for (const std::size_t length : {2U, 3U, 4U, 5U, 6U}) {
    const Payload answer = encode(Answer{{{SeatId(1), Values(length)}}});
    finding.expect(read_answer(lone.seat, sharing, {2, {}}, answer).has_value() == (length == 4));
  }
}

Finding dispute_rules(const Effort& effort) {
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::ba}};
  complaints_are_sorted_out(finding);
  a_guest_answers_any_complaint(finding);
  an_answer_has_whole_rows(finding);
  finding.trials = 0;  // The bound is on the attacks alone.
  std::size_t mended = 0;
  for (const std::size_t q : {4U, 7U, 8U, 10U}) {
    for (std::size_t k = 0; k < effort.trials(500) && finding.passed; ++k, ++finding.trials) {
      DisputedSharing attack(Committee::of_quorum(q), Dice(effort.seed).at(q).at(k));
      const std::string fault = attack.run();
      finding.require(fault.empty(), fmt::format("at q = {}, in attack {}, {}", q, k, fault));
      mended += attack.mended_a_row() ? 1U : 0U;
    }
  }
  finding.require(mended > 0, "no dispute ends with a revealed row");
  finding.conclude(fmt::format(
      "at q = 4, 7, 8 and 10, with 1, f or f + 1 wrong rows, cross-checks and complaints: dealers "
      "are bound, and honest rows are kept and not shown; {}",
      zero_failure_bound(finding.trials)));
  std::string fault;
  for (std::size_t k = 0; k < 1000 && fault.empty(); ++k)
    fault = DisputedSharing({6, 2}, Dice(effort.seed).at(k)).run();
  finding.controls.push_back({"a third of the seats corrupt", !fault.empty(), fault});
  return finding;
}

}  // namespace

const Check dispute_rules_check{"dispute-rules", dispute_rules};

}  // namespace qmpc
