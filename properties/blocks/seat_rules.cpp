// The proofs of the asynchronous agreements rest on what one seat does at each count of messages. A
// run shows a wrong count only under one schedule in very many. So here the shipped handlers are
// led through every count, and held to the inequalities that the proofs need.

#include "impl/blocks/async/avss.hpp"
#include "impl/blocks/async/coin.hpp"
#include "impl/blocks/async/one_step_aba.hpp"
#include "impl/blocks/async/seat_list.hpp"
#include "impl/paper/async/quorum_count.hpp"
#include "properties/blocks/checks.hpp"
#include "properties/engine/lone_seat.hpp"

namespace qmpc {
namespace {

// A seat that passes on what `relays` have said, and acts on what `acts` have: the corrupt seats
// start nothing, if one honest seat acts then all do, and the honest seats suffice.
bool amplifies(const Committee& c, std::size_t relays, std::size_t acts) {
  return relays > c.f && acts >= relays + c.f && acts <= c.size - c.f;
}

// `real` is the committee that the seat is made for. The controls give it another f.
bool crusader_binds(const Committee& c, const Committee& real) {
  Crusader* crusader = nullptr;
  LoneSeat seat(c.size, SeatId(0),
                [&](const Channel& me) { (crusader = &me.make<Crusader>(me, real))->vote(0); });
  const Payload backing = encode(Ballot{false, 1});
  const Payload final_ballot = encode(Ballot{true, 1});
  const std::size_t relays =
      seat.senders_until(c.members(), backing, [&] { return seat.has_sent(backing); });
  const std::size_t acts =
      seat.senders_until(c.members(), backing, [&] { return seat.has_sent(final_ballot); });
  const std::size_t finals =
      seat.senders_until(c.members(), final_ballot, [&] { return crusader->outcome.ready(); });
  // With 3 finals > 2q + f, those that one set has used leave room for one lone value at most.
  return amplifies(c, relays, acts) && finals <= c.size - c.f && 3 * finals > 2 * c.size + c.f;
}

bool decision_spreads(const Committee& c, const Committee& real) {
  AsyncToolbox tools;
  AsyncAgreement* aba = nullptr;
  LoneSeat seat(c.size, SeatId(0), [&](const Channel& me) { aba = &tools.aba(me, real); });
  const Payload yes = encode(Decided{true});
  const std::size_t relays =
      seat.senders_until(c.members(), yes, [&] { return seat.has_sent(yes); });
  const std::size_t acts =
      seat.senders_until(c.members(), yes, [&] { return aba->decision.ready(); });
  return amplifies(c, relays, std::max(relays, acts));
}

// The seat hears `ones` proposals of 1 and then proposals of 0, until it acts.
struct OneStep {
  std::size_t heard = 0;
  bool sure_of_one = false;
  bool falls_back = false;
  bool estimate = false;
};

OneStep one_step(const Committee& c, std::size_t ones) {
  AsyncToolbox tools;
  LoneSeat seat(c.size, SeatId(0),
                [&](const Channel& me) { static_cast<void>(me.make<OneStepAba>(me, tools, c)); });
  OneStep step;
  for (; seat.sent().empty() && step.heard < c.size; ++step.heard)
    seat.tell(SeatId(step.heard), encode(Proposal{step.heard < ones}));
  step.sure_of_one = seat.has_sent(encode(Decided{true}));
  step.falls_back = seat.has_sent(encode(Entered{}));
  seat.tell(SeatId(1), encode(Entered{}));
  const std::uint64_t first_vote =
      Channel::child_of(Channel::child_of(Channel::child_of(1, 0), 0), 0);
  step.estimate = seat.has_sent(encode(Ballot{false, 1}), first_vote);
  return step;
}

bool one_step_is_safe_and_quick(const Committee& c, const Committee& real) {
  std::vector<OneStep> steps;
  while (steps.size() <= c.size) steps.push_back(one_step(real, steps.size()));
  const std::size_t waits = steps.back().heard;
  const auto sure = static_cast<std::size_t>(std::ranges::find(steps, true, &OneStep::sure_of_one) -
                                             steps.begin());
  // Another seat misses the corrupt seats' share of those ones, and whom it does not wait for.
  const std::size_t elsewhere = sure - std::min(sure, c.f + c.size - waits);
  return waits <= c.size - c.f && !steps[waits - c.f].falls_back &&
         std::ranges::all_of(std::span(steps).subspan(elsewhere), &OneStep::estimate);
}

// A seat that is sure after one step still enters the full agreement for one that needs it.
bool a_sure_seat_helps(const Committee& c) {
  AsyncToolbox tools;
  LoneSeat helper(c.size, SeatId(0),
                  [&](const Channel& me) { static_cast<void>(me.make<OneStepAba>(me, tools, c)); });
  helper.tell(SeatId(1), encode(Entered{}));
  helper.tell(c.members(), encode(Proposal{true}));
  return helper.has_sent(encode(Entered{}));
}

// Subprotocols whose results the check sets.
class StagedTools final : public AsyncToolbox {
 public:
  struct Sharing final : AsyncSharing {
    void deal(const std::vector<Bivariate>& /*polynomials*/) override {}
  };
  struct Broadcast final : AsyncBroadcast {
    void announce(const Payload& value) override { announced = value; }
    Payload announced;
  };
  AsyncSharing& avss(const Channel& /*me*/, const Committee& /*committee*/,
                     const Dealer& /*dealer*/) override {
    return sharings.emplace_back();
  }
  AsyncBroadcast& broadcast(const Channel& /*me*/, const Committee& /*committee*/,
                            SeatId /*sender*/, const Topic& /*topic*/) override {
    return broadcasts.emplace_back();
  }
  Future<bool>& coin(const Channel& /*me*/, const Committee& /*committee*/) override {
    return tossed;
  }

  std::deque<Sharing> sharings;
  std::deque<Broadcast> broadcasts;
  Future<bool> tossed;
};

// A round of ABA in which the second crusader agreement gives the bit, none, or both. A seat that
// has seen the bit keeps it whatever the coin, and plays the next round if it is needed there,
// whether it is asked early or late. If it has declared, that round is its last.
bool round_keeps_the_bit(const Committee& c, std::uint32_t bit, bool seen_bit, bool seen_none,
                         bool asked_early) {
  StagedTools tools;
  tools.tossed.set(bit == 0);
  LoneSeat seat(c.size, SeatId(0),
                [&](const Channel& me) { me.make<Aba>(me, tools, c).propose(false); });
  const auto vote = [](std::size_t phase, std::size_t k) {
    return Channel::child_of(Channel::child_of(1, phase), k);
  };
  if (asked_early) seat.tell(SeatId(1), encode(Entered{2}));
  for (const std::size_t k : {0U, 1U}) {
    for (const std::uint32_t value : {bit, Ballot::none})
      seat.tell(c.members(), encode(Ballot{false, value}), vote(0, k));
    for (const SeatId from : c.members()) {
      const bool none = k == 1 && seen_none && (!seen_bit || from == SeatId(0));
      seat.tell(from, encode(Ballot{true, none ? Ballot::none : bit}), vote(0, k));
    }
  }
  const bool idles = !seat.has_sent(encode(Entered{2}));
  seat.tell(SeatId(1), encode(Entered{2}));
  for (const std::size_t k : {0U, 1U}) {
    for (const bool is_final : {false, true})
      seat.tell(c.members(), encode(Ballot{is_final, Ballot::none}), vote(2, k));
  }
  return idles == (!seen_none && !asked_early) && seat.has_sent(encode(Entered{3})) == seen_none &&
         seat.has_sent(encode(Decided{bit == 1})) == !seen_none &&
         seat.has_sent(encode(Ballot{false, seen_bit ? bit : 1 - bit}), vote(2, 0));
}

// The coin's steps finish in a random order, with lists of which some are one seat short. No value
// may be opened before q - f members have reported q - f members each whose values are fixed by
// f + 1 dealers, and from then on all fixed ones are.
bool coin_opens_in_time(const Committee& c, const Committee& real, Stream& stream) {
  const std::size_t q = c.size;
  StagedTools tools;
  LoneSeat seat(q, SeatId(0),
                [&](const Channel& me) { static_cast<void>(me.make<Coin>(me, tools, real)); });
  std::vector<bool> dealt(q);
  std::vector<std::vector<SeatId>> lists(2 * q);  // Each member's dealers, and then its report.
  for (const PartyId event : some_parties(3 * q, 3 * q, Stream(stream.word(), "order"))) {
    const std::size_t k = event.value() - 1;
    if (k >= 2 * q) {
      dealt[k - 2 * q] = true;
      tools.sharings[k - 2 * q].rows.set(Rows(real.f, Values(q * (real.f + 1))));
    } else {
      const std::size_t size = (k % 2 == 0 ? c.f + 1 : q - c.f) - (stream.below(q) == 0 ? 1 : 0);
      for (const PartyId member : some_parties(q, size, Stream(stream.word(), "list")))
        lists[k].emplace_back(member.value() - 1);
      std::ranges::sort(lists[k]);
      tools.broadcasts[k].delivered.set(encode(SeatList{lists[k]}));
    }
    const auto fixed = [&](SeatId j) {
      const auto& dealers = lists[2 * j.value()];
      return dealers.size() > c.f &&
             std::ranges::all_of(dealers, [&](SeatId d) { return dealt[d.value()]; });
    };
    std::size_t values = 0;
    std::size_t reports = 0;
    for (const SeatId j : c.members()) {
      const auto& report = lists[2 * j.value() + 1];
      values += fixed(j) ? 1U : 0U;
      reports += report.size() >= q - c.f && std::ranges::all_of(report, fixed) ? 1U : 0U;
    }
    if (seat.sent().size() != (reports >= q - c.f ? q * values : 0)) return false;
  }
  return true;
}

// A seat of AVSS keeps no message that is longer than its kind can be, so the right one still
// counts. It confirms once q - f cross-checks fit.
bool avss_confirms_in_time(const Committee& c) {
  LoneSeat seat(c.size, SeatId(0), [&](const Channel& me) {
    static_cast<void>(me.make<Avss>(me, c, Dealer{SeatId(1), 1}));
  });
  seat.tell(c.members(), encode(CrossCheck{Values(2)}));
  seat.tell(SeatId(1), encode(Deal{Values(c.f + 1)}));
  return seat.senders_until(c.members(), encode(CrossCheck{Values(1)}),
                            [&] { return seat.sent().size() > c.size; }) == c.size - c.f;
}

// A collection node forwards its flags to leaves that are as good as independent: over 30 draws no
// flag keeps to one leaf, and no two go the same ways. And parties' own seats have no voice.
void flags_spread_over_the_leaves(Finding& finding) {
  constexpr std::size_t n = 2048;
  const Committee quorum{4, 0};
  const CountTree tree(CountParameters::repaired(n, n));
  const auto [quota, cap, credit] = tree.parameters().subtrees.front();
  const Payload flag = encode(Relay{{}, {0, 0}});
  std::vector<std::vector<std::size_t>> ways(1 + cap);
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    LoneSeat seat(
        5 * n, SeatId(4 * tree.leaves(0).first),
        [&](const Channel& me) {
          const CountingSeat counting{nullptr, me, &tree, quorum};
          Values draws(counting.draws());
          me.tape().draw(Use::mask, draws);
          auto& drawn = me.make<Future<Values>>();
          drawn.set(draws);
          me.make<QuorumCount>(counting, drawn).raise();
        },
        seed);
    seat.tell(SeatRange{4 * n, n}, flag);
    finding.expect(seat.sent().size() == 4);
    seat.tell(SeatRange{0, 4 * n}, flag);
    finding.expect(seat.sent().size() == 4 * (2 + cap));
    // The Count comes between its own flag and the others.
    for (std::size_t k = 0; k <= cap && finding.passed; ++k)
      ways[k].push_back(seat.sent()[4 * (k == 0 ? 0 : k + 1)].receiver.value() / 4 %
                        tree.leaves(1).count);
  }
  finding.expect(std::set(ways.begin(), ways.end()).size() == ways.size());
  for (const auto& leaves : ways) finding.expect(std::set(leaves.begin(), leaves.end()).size() > 1);
}

Finding seat_rules(const Effort& effort) {
  Finding finding{Evidence::sampled};
  Stream stream(effort.seed, "coin steps");
  const auto coin_holds = [&](const Committee& c, const Committee& real) {
    return std::ranges::all_of(std::array<int, 40>{},
                               [&](int) { return coin_opens_in_time(c, real, stream); });
  };
  for (std::size_t q = 5; q <= 25; ++q) {
    const Committee block{q, threshold::async_block_tolerated(q)};
    const Committee quorum = Committee::of_quorum(q, Network::async);
    finding.expect(crusader_binds(block, block) && avss_confirms_in_time(block));
    finding.expect(decision_spreads(block, block) && decision_spreads(quorum, quorum));
    finding.expect(one_step_is_safe_and_quick(quorum, quorum));
    finding.expect(a_sure_seat_helps(quorum));
    for (std::uint32_t k = 0; k < 12; ++k)
      finding.expect(round_keeps_the_bit(block, k % 2, k % 3 != 0, k % 3 != 1, k >= 6));
    if (q <= 13) finding.expect(coin_holds(block, block));
  }
  flags_spread_over_the_leaves(finding);
  finding.conclude(
      "q = 5 to 25: one seat of AVSS, of crusader agreement, of each ABA and of the coin acts at "
      "just the counts that their proofs need, and a counting quorum spreads its flags. The coin "
      "gets 40 orders at each q up to 13");
  finding.controls.push_back({"crusader agreement at q = 3f + 1", !crusader_binds({7, 2}, {7, 2})});
  finding.controls.push_back(
      {"declarations for one corrupt seat fewer", !decision_spreads({9, 2}, {9, 1})});
  finding.controls.push_back(
      {"one step for one corrupt seat fewer", !one_step_is_safe_and_quick({17, 2}, {17, 1})});
  finding.controls.push_back({"a coin for one corrupt seat fewer", !coin_holds({9, 2}, {9, 1})});
  return finding;
}

}  // namespace

const Check seat_rules_check{"seat-rules", seat_rules};

}  // namespace qmpc
