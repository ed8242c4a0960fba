// What one party makes of proclamations, at certified sizes. Only a captured election sends such
// ones, and a run outvotes it whatever the party does.

#include "impl/extensions/certified/contributions.hpp"
#include "impl/extensions/certified/direct_agreement.hpp"
#include "properties/engine/lone_seat.hpp"
#include "properties/extensions/checks.hpp"
#include "runs/quorum_building.hpp"

namespace qmpc {
namespace {

// Seven elections of seven, each with one winner: f is 2 in each, and at the top.
constexpr CertifiedSizes seven_by_seven{60, Network::sync, 7, 7, 1};

struct Listener {
  explicit Listener(std::size_t id, const CertifiedSizes& sizes = seven_by_seven)
      : seat(sizes.n, SeatId(id), [&](const Channel& me) { channel = me; }),
        own(&seat.party().make<DirectAgreement>(seat.party(), *channel, sizes, nullptr)) {}

  // Each election's first seat wins it.
  void hear_winners() { seat.tell(SeatRange{0, 49}, encode(Proclamation{{0}, {}})); }
  // How many of the winners must proclaim it until it is the string; 8 if they cannot.
  std::size_t winners_until(const Values& string) {
    std::size_t count = 0;
    for (; count < 7 && !own->string.ready(); ++count) {
      seat.tell(SeatId(7 * count), encode(Proclamation{{}, string}));
      seat.tell(SeatId(7 * count), encode(Proclamation{{}, string}));
    }
    return own->string.ready() ? count : 8;
  }

  std::optional<Channel> channel;
  LoneSeat seat;
  DirectAgreement* own;
};

bool needs_an_honest_one(std::size_t senders) { return senders > 2 && senders <= 5; }

bool seats_on_honest_word(const CertifiedSizes& sizes) {
  Listener winner(3, sizes);
  return needs_an_honest_one(winner.seat.senders_until(
      {0, 7}, encode(Proclamation{{3}, {}}), [&] { return winner.own->top_seat().has_value(); }));
}

// The certificate takes the winners to be drawn at random, and not only the first of them.
bool any_seat_wins_any_slot(Network network) {
  std::set<std::pair<std::size_t, std::uint32_t>> won;
  const Field field;
  const Tap tap = [&](Round, const Envelope& e) {
    const auto said = decode<Proclamation>(field, e.payload);
    for (std::size_t slot = 0; said && slot < said->winners.size(); ++slot)
      won.emplace(slot, said->winners[slot]);
  };
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    const Conditions c{default_prime, 20, {}, {}, {}, seed, network};
    static_cast<void>(build_quorums(c, CertifiedSizes{20, network, 4, 5, 2}, {.tap = tap}));
  }
  return won.size() == 10;
}

// Whether the honest dealers can bring about every string over F_5, whichever one dealer is corrupt
// and deals a constant. The map is linear, so all strings are then equally likely.
bool any_string_can_be_tossed(const Contributions& parts) {
  constexpr std::uint64_t p = 5;
  const Field field(p);
  const auto power = [](std::size_t k) { return static_cast<std::size_t>(std::pow(p, k)); };
  for (std::size_t corrupt = 0; corrupt < parts.dealers; ++corrupt) {
    std::set<Values> strings;
    for (std::size_t choice = 0; choice < power((parts.dealers - 1) * parts.each); ++choice) {
      Dealt dealt;
      for (std::size_t digits = choice; dealt.size() < parts.dealers;) {
        Values values(parts.each, {1});
        for (std::size_t k = 0; dealt.size() != corrupt && k < parts.each; ++k, digits /= p)
          values[k] = {digits % p};
        dealt.emplace_back(Rows(0, std::move(values)));
      }
      Values string;
      for (const Share share : parts.combine(field, dealt)) string.push_back(share.value);
      strings.insert(string);
    }
    if (strings.size() != power(parts.total)) return false;
  }
  return true;
}

// No element of the string repeats, in one run or over several, though a dealer sends only zeros.
bool tosses_the_whole_string(Network network, const Effort& effort) {
  constexpr std::size_t n = 60;
  const std::size_t length = string_length(Derivation::shifts, n, n);
  std::set<Element> elements;
  for (std::size_t run = 0; run < 3; ++run) {
    const Conditions c{default_prime,       n,      {PartyId(1)}, {{Tactic::bias}}, {},
                       effort.seed_of(run), network};
    const Values string =
        build_quorums(c, CertifiedSizes::of(n, 1, network), {}, n).string.value_or(Values());
    elements.insert(string.begin(), string.end());
  }
  return length > 5 && elements.size() == 3 * length;
}

Finding direct_rules(const Effort& effort) {
  Finding finding{Evidence::sampled};
  finding.expect(seats_on_honest_word(seven_by_seven));
  // A winner of another election; too many winners; and a second result.
  for (const auto& [id, said] : {std::pair(7U, Proclamation{{7}, {}}), {3U, {{3, 4}, {}}}}) {
    Listener party(id);
    party.seat.tell(SeatRange{0, 7}, encode(said));
    finding.expect(!party.own->top_seat());
  }
  Listener loser(3);
  loser.seat.tell(SeatRange{0, 3}, encode(Proclamation{{2}, {}}));
  loser.seat.tell(SeatRange{3, 4}, encode(Proclamation{{3}, {}}));
  finding.expect(!loser.own->top_seat());

  Listener unelected(3, {60, Network::sync, 0, 7});
  unelected.seat.tell(SeatRange{0, 7}, encode(Proclamation{}));
  finding.expect(unelected.own->top_seat() == SeatId(3));
  for (const Network network : {Network::sync, Network::async}) {
    finding.expect(any_seat_wins_any_slot(network));
    finding.expect(tosses_the_whole_string(network, effort));
  }
  for (std::size_t length = 1; length <= 4; ++length)
    finding.expect(any_string_can_be_tossed(Contributions::spread({4, 1}, length)));

  const Values string{{5}};
  for (const std::size_t id : {3U, 59U}) {
    Listener party(id);
    party.hear_winners();
    // Neither losers nor strangers have a say.
    party.seat.tell(SeatRange{1, 6}, encode(Proclamation{{}, string}));
    party.seat.tell(SeatRange{49, 11}, encode(Proclamation{{}, string}));
    party.seat.tell(SeatRange{49, 11}, encode(Proclamation{{0}, {}}));
    finding.expect(needs_an_honest_one(party.winners_until(string)));

    Listener strict(id);
    strict.hear_winners();
    finding.expect(strict.winners_until({{5}, {6}}) == 8);

    // Strings that come before the winners are known count afterwards.
    Listener late(id);
    finding.expect(late.winners_until(string) == 8);
    late.hear_winners();
    finding.expect(late.own->string.ready() && late.own->string.get() == string);
  }
  finding.conclude(
      "a party believes a result from f + 1 seats of its committee, and from nobody else; any seat "
      "can win any slot, and any string can be tossed; fixed cases, and so no error bound");
  CertifiedSizes credulous = seven_by_seven;
  credulous.network = Network::async;
  finding.controls.push_back({"a party that allows for f - 1", !seats_on_honest_word(credulous)});
  finding.controls.push_back({"a toss with one dealer less", !any_string_can_be_tossed({3, 1, 3})});
  return finding;
}

}  // namespace

const Check direct_rules_check{"direct-rules", direct_rules};

}  // namespace qmpc
