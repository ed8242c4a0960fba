#include <deque>

#include "impl/blocks/sync/vss_share.hpp"
#include "properties/blocks/checks.hpp"
#include "properties/blocks/vss_choices.hpp"

// docs/searches.md has the space, and the reason for each reduction.
namespace qmpc::small_quorum::vss_search {
namespace {

class Search {
 public:
  Search(const Cast& cast, const Effort& effort, Judge& judge, const Spoil& spoil = {})
      : cast_(cast),
        judge_(&judge),
        stream_(effort.seed, "vss-search"),
        scales_(effort.deep ? 1 : 4),
        lockstep_(field_, cast.dealer == guest_seat ? 5 : 4,
                  1U << cast.member | (cast.corrupt_dealer ? 1U << cast.dealer : 0U), spoil) {
    for (std::size_t s = 0; s < 4; ++s) {
      lone_.emplace_back(field_, s);
      if (s != cast.member) honest_.push_back(s);
    }
    if (cast.member != no_member) list_member_messages();
  }

  void run() {
    if (!cast_.corrupt_dealer) {
      const auto by_row = polynomials_by_row();
      const std::size_t chosen = stream_.below(25);
      for (std::size_t row = 0; row < 25; ++row) {
        worlds_ = by_row[row];
        if (row == chosen || cast_.every_polynomial) try_cross_checks({});
      }
      return;
    }
    try_malformed_deals();
    for (const auto& rows : deal_orbits(honest_, scales_, stream_)) {
      Choices choices;
      for (const std::size_t s : honest_) {
        if (rows[s] != no_row) choices.to[dealing][s] = encode(Deal{digits(rows[s], 2)});
      }
      classify_answers(rows);
      disputes_seen_.clear();
      refusal_tried_ = false;
      try_cross_checks(choices);
    }
  }

 private:
  using Broadcasts = std::vector<std::vector<Payload>>;  // By world and member.
  // The seats revealed, the honest seats that approve, and the honest rows if those can matter.
  using Signature = std::tuple<unsigned, unsigned, std::size_t>;

  void list_member_messages() {
    checks_ = garbled(encode(CrossCheck{{{1}}}));
    for (const Values& values : lists_of<Element>({{0}, {1}, {2}, {3}, {4}}, 1))
      checks_.push_back(encode(CrossCheck{values}));
    checks_.push_back(encode(CrossCheck{{{1}, {2}}}));
    complaints_ = complaint_lists(SeatId(cast_.member));
    std::vector<Payload> votes = garbled(encode(Approvals{{1}}));
    for (const auto& list : lists_of<std::uint32_t>({0, 1, 2}, 2))
      votes.push_back(encode(Approvals{list}));
    std::set<std::vector<std::size_t>> counts;
    votes_.clear();
    for (const Payload& vote : votes) {
      if (counts.insert(count_approvals(lone_[0].seat, {vote}, 1)).second) votes_.push_back(vote);
    }
  }

  // Over all tapes, each corrupt row must go with each secret once. Those five run side by side.
  [[nodiscard]] std::array<std::vector<std::size_t>, 25> polynomials_by_row() const {
    std::array<std::vector<std::size_t>, 25> by_row;
    for (std::size_t k = 0; k < 125; ++k) {
      const Values coins = digits(k, 2);
      ListedTape tape(coins);
      const Values s = Bivariate::hiding(Element{k / 25}, 1, tape).coefficients();
      const std::size_t number = s[0].residue + 5 * s[1].residue + 25 * s[3].residue;
      auto& alike = by_row[row_of(number, cast_.member)];
      judge_->require(s[0].residue == k / 25 && s[1] == s[2] && alike.size() == k / 25, "hiding",
                      [] { return "the corrupt row depends on the secret"; });
      alike.push_back(number);
    }
    return by_row;
  }

  void try_malformed_deals() {
    std::vector<Payload> deals = garbled(encode(Deal{digits(7, 2)}));
    for (const std::size_t length : {0U, 1U, 3U, 4U})
      deals.push_back(encode(Deal{digits(157, length)}));
    const Record silence = play({}).front();
    for (const Payload& deal : deals) {
      Choices choices;
      choices.to[dealing].fill(deal);
      require(play(choices).front().traffic == silence.traffic, "merging", choices);
    }
  }

  // A seat hears only its own cross-check, so one run tries a message on all the seats.
  void try_cross_checks(Choices choices) {
    std::array<std::map<Bytes, std::pair<Payload, std::vector<Payload>>>, 4> classes;
    for (const Payload& check : checks_) {
      choices.to[checking].fill(check);
      const std::vector<Record> records = play(choices);
      for (const std::size_t s : honest_) {
        Bytes key;
        std::vector<Payload> said;
        for (const Record& record : records)
          append(key, said.emplace_back(announced(record, complaining, s)));
        classes[s].try_emplace(key, check, said);
      }
    }
    Broadcasts broadcasts(worlds_.size(), std::vector<Payload>(4));
    const auto combine = [&](const auto& again, std::size_t k) -> void {
      if (k == honest_.size()) {
        try_complaints(choices, broadcasts);
        return;
      }
      for (const auto& [key, choice] : classes[honest_[k]]) {
        choices.to[checking][honest_[k]] = choice.first;
        for (std::size_t w = 0; w < worlds_.size(); ++w)
          broadcasts[w][honest_[k]] = choice.second[w];
        again(again, k + 1);
      }
    };
    combine(combine, 0);
  }

  void try_complaints(Choices choices, Broadcasts& broadcasts) {
    if (!cast_.corrupt_dealer) disputes_seen_.clear();  // The honest complaints are in the view.
    const Topic topic = complaints_topic(sharing_);
    for (const Payload& list : complaints_) {
      Bytes key;
      std::vector<Dispute> disputes;
      for (std::vector<Payload>& all : broadcasts) {
        if (cast_.member != no_member) all[cast_.member] = topic.admits(list) ? list : Payload();
        disputes = find_disputes(lone_[honest_[0]].seat, sharing_, all);
        append(key, disputes.empty() ? Payload() : encode(disputes.front().complaints));
      }
      if (!disputes_seen_.insert(key).second) continue;
      choices.announce(complaining, list);
      if (cast_.corrupt_dealer && !disputes.empty()) {
        try_answers(choices, disputes.front());
      } else {
        try_relays(choices, disputes);
      }
    }
  }

  void try_relays(Choices choices, const std::vector<Dispute>& disputes) {
    try_votes(choices);
    if (cast_.dealer != guest_seat || cast_.corrupt_dealer) return;
    for (const Payload& relay :
         {forged_complaints(), encode(disputes.empty() ? Complaints() : disputes[0].complaints)}) {
      choices.to[relaying].fill(relay);
      try_votes(choices);
    }
  }

  // All 26^4 answers, entry by entry: a seat approves an answer if it approves each entry.
  void classify_answers(const std::array<std::size_t, 4>& rows) {
    std::array<std::optional<Rows>, 4> own;
    for (const std::size_t s : honest_) {
      if (rows[s] != no_row) own[s].emplace(1, digits(rows[s], 2));
    }
    const auto approving = [&](const Revealed& revealed) {
      unsigned seats = 0;
      for (const std::size_t s : honest_)
        seats |= approves(lone_[s].seat, own[s], revealed) ? 1U << s : 0U;
      return seats;
    };
    answers_ = {{{0, approving({}), 0}, {}}};
    for (std::size_t s = 0; s < 4; ++s) {
      const std::map<Signature, Answer> shorter = answers_;
      for (std::size_t row = 0; row < no_row; ++row) {
        const unsigned of_entry = approving({{SeatId(s), Rows(1, digits(row, 2))}});
        const std::size_t kept = s == cast_.member ? 0 : row * five_to(2 * s);
        for (const auto& [signature, answer] : shorter) {
          const auto& [revealed, of_rest, earlier] = signature;
          const unsigned both = of_entry & of_rest;
          const auto [at, fresh] = answers_.try_emplace(
              {revealed | 1U << s, both, std::popcount(both) < 2 ? 0 : earlier + kept}, answer);
          if (fresh) at->second.revealed.push_back({SeatId(s), digits(row, 2)});
        }
      }
    }
  }

  // Once an answer has been read the dispute plays no part, so one that it settles is enough.
  void try_answers(Choices choices, const Dispute& dispute) {
    std::erase_if(answers_, [&](const auto& entry) {
      const Payload answer = encode(entry.second);
      const bool settles =
          answer_topic(four_seats, 1).admits(answer) &&
          read_answer(lone_[honest_[0]].seat, sharing_, dispute, answer).has_value();
      if (!settles && std::exchange(refusal_tried_, true)) return false;
      choices.announce(answering, answer);
      if (try_votes(choices, settles ? std::get<1>(entry.first) : 0) && settles) {
        for (const Payload& form : irregular_answers(entry.second)) {
          choices.announce(answering, form);
          try_votes(choices);
        }
      }
      return settles;
    });
  }

  // Says whether the dealer can be accepted. The run must bear out the signature of the answer.
  bool try_votes(Choices choices, std::optional<unsigned> approving = {}) {
    bool accepted = false;
    for (std::size_t k = 0; k <= votes_.size(); ++k) {
      choices.out_of_role = k == votes_.size();
      choices.announce(voting, votes_[k % votes_.size()]);
      const Record record = std::move(play(choices).front());
      accepted = accepted || outputs_[honest_[0]].has_value();
      if (!approving) continue;
      unsigned voted = 0;
      for (const std::size_t s : honest_)
        voted |= announced(record, voting, s) == encode(Approvals{{1}}) ? 1U << s : 0U;
      require(voted == approving && (!accepted || std::popcount(voted) >= 2), "merging", choices);
    }
    return accepted;
  }

  // Runs the shipped VSS to its end in each world, and judges it.
  std::vector<Record> play(const Choices& choices) {
    std::vector<Record> records;
    for (const std::size_t s : worlds_) {
      records.push_back(lockstep_.run([&](Seat& me) { return share(me, s); },
                                      [&](Round now, auto from, auto to, const Record& /*seen*/) {
                                        return utterance(choices, now, from, to);
                                      }));
      ++judge_->runs;
      require(records.back().orderly, "orderliness", choices);
      if (cast_.corrupt_dealer) {
        bool bound = std::ranges::none_of(honest_, [&](auto h) { return outputs_[h].has_value(); });
        for (std::size_t any = 0; any < 125 && !bound; ++any) bound = all_hold(any);
        require(bound, "binding", choices);
      } else {
        require(all_hold(s), "validity", choices);
        require(records.back().view_of(cast_.member) == records[0].view_of(cast_.member) &&
                    records.back().blaming == records[0].blaming,
                "hiding", choices);
      }
    }
    return records;
  }

  Task<> share(Seat& me, std::size_t s) {
    std::vector<Bivariate> mine;
    if (me.id() == SeatId(cast_.dealer))
      mine.emplace_back(2, Values{{s % 5}, {s / 5 % 5}, {s / 5 % 5}, {s / 25}});
    Dealt dealt = co_await vss_share(me, tools_, sharing_, mine);
    if (!dealt.empty()) outputs_[me.id().value()] = std::move(dealt.front());
  }

  [[nodiscard]] Payload utterance(const Choices& choices, Round now, std::size_t from,
                                  std::size_t to) const {
    if (now > voting) return {};
    const std::size_t speaker = now == dealing || now == answering ? cast_.dealer : cast_.member;
    if (from == speaker && (now == relaying) == (to == guest_seat)) return choices.to[now][to];
    return choices.out_of_role ? intrusions_[now] : Payload();
  }

  [[nodiscard]] bool all_hold(std::size_t s) const {
    return std::ranges::all_of(honest_, [&](std::size_t h) {
      return outputs_[h] && outputs_[h]->coefficients() == digits(row_of(s, h), 2);
    });
  }
  [[nodiscard]] Payload announced(const Record& record, Step step, std::size_t seat) const {
    return decode<Announcement>(field_, record.said(step, seat)).value_or(Announcement{}).value;
  }
  static Payload forged_complaints() {
    Complaints all;
    for (const SeatId seat : four_seats.members()) all.list.push_back({0, seat, seat, {}, 0});
    return encode(all);
  }
  void require(bool holds, std::string_view property, const Choices& choices) const {
    judge_->require(holds, property, [&] {
      std::string text = fmt::format("seat {} deals, and the honest members get", cast_.dealer);
      for (const Step step : {dealing, checking}) {
        for (const std::size_t s : honest_) text += " " + describe(field_, choices.to[step][s]);
      }
      for (const Step step : {complaining, answering, voting})
        text += "; " + describe(field_, choices.to[step][0]);
      return text;
    });
  }

  Field field_{5};
  Cast cast_;
  Judge* judge_;
  Stream stream_;
  std::size_t scales_;
  Lockstep lockstep_;
  IdealBroadcast tools_;
  Sharing sharing_{four_seats, {{SeatId(cast_.dealer), 1}}};
  std::deque<IdleSeat> lone_;
  std::vector<std::size_t> honest_;
  std::vector<std::size_t> worlds_{0};  // The honest dealer's polynomials.
  std::vector<Payload> checks_{Payload()};
  std::vector<Payload> complaints_{Payload()};
  std::vector<Payload> votes_{Payload()};
  std::array<Payload, 6> intrusions_{encode(Deal{digits(7, 2)}),
                                     encode(CrossCheck{{{1}}}),
                                     encode(Announcement{forged_complaints()}),
                                     forged_complaints(),
                                     encode(Announcement{encode(Answer{})}),
                                     encode(Announcement{encode(Approvals{{1}})})};
  std::set<Bytes> disputes_seen_;
  std::map<Signature, Answer> answers_;  // Those that have settled no dispute of this deal yet.
  bool refusal_tried_ = false;
  std::array<std::optional<Rows>, 4> outputs_;
};

// The honest seats announce this in that step, whatever they ought to.
Control announcing(std::string name, std::string_view broken, const Cast& cast, Step step,
                   const std::function<Payload(const Sent&)>& value) {
  return Judge::control(std::move(name), broken, [&](Judge& judge) {
    Search(cast, {}, judge, [&](const Sent& sent) {
      return sent.round == step ? encode(Announcement{value(sent)}) : sent.payload;
    }).run();
  });
}

std::vector<Control> broken_sharings() {
  const auto approve = [](const Sent& /*sent*/) { return encode(Approvals{{1}}); };
  const auto stonewall = [](const Sent& /*sent*/) { return encode(Answer{}); };
  // Seat 2 claims to have no row only once the corrupt seat has given it cause to complain.
  const auto overreact = [](const Sent& sent) {
    const bool provoked = sent.from == 2 && !sent.payload.elements().empty();
    return provoked ? encode(Complaints{{{0, SeatId(2), SeatId(2), {}, 0}}}) : Payload();
  };
  return {announcing("seats approve every answer", "binding", {1, true, 1}, voting, approve),
          announcing("the dealer reveals no row", "validity", {0, false, 1}, answering, stonewall),
          announcing("a contradicted seat asks for its row in public", "hiding", {0, false, 1},
                     complaining, overreact)};
}

Finding vss_every_message(const Effort& effort) {
  std::vector<Cast> casts{{guest_seat, true, no_member}};
  for (std::size_t member = 0; member < 4; ++member) {
    if (!effort.deep && member != 1) continue;
    casts.push_back({guest_seat, true, member});
    for (std::size_t dealer = 0; dealer <= guest_seat; ++dealer)
      casts.push_back({dealer, dealer == member, member, effort.deep && member == 1});
  }
  Judge total;
  const std::string violation = total.violation_in([&](Judge& judge) {
    for (const Cast& cast : casts) Search(cast, effort, judge).run();
  });
  Finding finding{.evidence = Evidence::exhaustive,
                  .trials = total.runs,
                  .idealised = {Ideal::ba},
                  .controls = broken_sharings()};
  finding.require(violation.empty(), violation);
  finding.conclude(fmt::format(
      "q = 4 over F_5, one secret: binding, validity and hiding hold with {} corrupt and any "
      "member or a guest dealing, and binding with a corrupt guest, alone or not; for all "
      "well-formed deals, cross-checks, sets of complaints, answers and votes, and listed kinds of "
      "malformed, repeated, misnamed, relayed and out-of-role messages; deals are taken up to {}, "
      "and equal states are merged; {} runs",
      effort.deep ? "each member in turn" : "member 1",
      effort.deep ? "translation (but all honest ones against member 1)"
                  : "translation and scaling",
      total.runs));
  return finding;
}

}  // namespace
}  // namespace qmpc::small_quorum::vss_search

namespace qmpc {

const Check vss_every_message_check{"vss-every-message",
                                    small_quorum::vss_search::vss_every_message};

}  // namespace qmpc
