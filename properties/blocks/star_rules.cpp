// The star of AVSS: that it is found, at what cost, and how a sharing ends on a narrow one.

#include "adversaries/bad_confirmations.hpp"
#include "impl/blocks/async/avss.hpp"
#include "properties/blocks/checks.hpp"
#include "properties/engine/lone_seat.hpp"

namespace qmpc {
namespace {

// Whether all but so many of these seats have no foes among themselves. It is exponential, and so
// gives up at a number of steps.
bool has_clique(ConfirmationGraph& graph, const ConfirmationGraph::Seats& seats, std::size_t spare,
                std::uint64_t most_steps = never) {
  for (std::size_t a = 0; a < graph.size(); ++a) {
    if (!seats[a] || !graph.foes(a).intersects(seats)) continue;
    const auto without = [&](std::size_t seat) {
      return has_clique(graph, ConfirmationGraph::Seats(seats).reset(seat), spare - 1, most_steps);
    };
    return spare > 0 && graph.steps() <= most_steps &&
           (without(a) || without((graph.foes(a) & seats).find_first()));
  }
  return true;
}

bool is_star_of(ConfirmationGraph& graph, const Star& star, const Committee& committee) {
  for (const SeatId c : committee.members()) {
    for (const SeatId d : committee.members()) {
      if (star.has(Star::in_c, c) && star.has(Star::in_d, d) && graph.foes(c.value())[d.value()])
        return false;
    }
  }
  return star.count(Star::in_d) + committee.f >= committee.size &&
         star.count(Star::in_c) + 2 * committee.f >= committee.size;
}

// Whether there is a clique. Then a star must be found, and what is found must be a star.
bool try_graph(Finding& finding, const Committee& committee, const auto& are_foes) {
  ConfirmationGraph graph(committee.size);
  for (const SeatId a : committee.members()) {
    for (const SeatId b : SeatRange{0, a.value()}) {
      graph.confirm(a, b);
      if (!are_foes(a, b)) graph.confirm(b, a);
    }
  }
  const bool clique =
      has_clique(graph, ConfirmationGraph::Seats(committee.size).set(), committee.f);
  const std::optional<Star> star = find_star(graph, committee);
  finding.expect(star ? is_star_of(graph, *star, committee) : !clique);
  return clique;
}

void a_star_is_found_wherever_there_is_a_clique(Finding& finding) {
  for (unsigned feuds = 0; feuds < 1U << 15U; ++feuds) {
    unsigned pair = 0;
    try_graph(finding, {6, 1}, [&](SeatId, SeatId) { return (feuds >> pair++) % 2 == 1; });
  }
  Stream stream(1, "graphs");
  std::size_t cliques = 0;
  for (std::size_t trial = 0; trial < 6000; ++trial) {
    const std::size_t f = 2 + trial % 3;
    std::set<SeatId> suspects;
    while (suspects.size() < f + trial % 2) suspects.emplace(stream.below(4 * f + 1));
    const std::size_t odds = 2 + stream.below(8);
    const auto are_foes = [&](SeatId a, SeatId b) {
      return (suspects.contains(a) || suspects.contains(b)) && stream.below(odds) == 0;
    };
    cliques += try_graph(finding, {4 * f + 1, f}, are_foes) ? 1U : 0U;
  }
  finding.expect(cliques >= 3000 && cliques < 5000);
  // Triangles that share the last seat; and a committee that just fills a word of bits.
  for (const Committee committee : {Committee{13, 3}, {64, 15}}) {
    finding.expect(try_graph(finding, committee, [&](SeatId a, SeatId b) {
      return b.value() < 4 && (a.value() == committee.size - 1 || a.value() / 2 == b.value() / 2);
    }));
  }
  // Seats that do not exist could fill a star.
  for (const std::size_t seats : {8U, 9U, 10U}) {
    const Payload star = encode(Star{std::vector<std::uint32_t>(seats, Star::in_c)});
    finding.expect(Star::read(Field(), star, {9, 2}).has_value() == (seats == 9));
  }
}

// A dealer searches once for each pair of seats at most, and each search has O(q^2) steps.
void the_search_takes_polynomial_time(Finding& finding) {
  const auto is_quick = [](const Committee& committee, bool by_clique) {
    const std::uint64_t limit =
        2 * committee.size * committee.size * committee.size * committee.size;
    ConfirmationGraph graph(committee.size);
    const auto all = ConfirmationGraph::Seats(committee.size).set();
    const auto search = [&] {
      return by_clique ? has_clique(graph, all, committee.f, limit)
                       : find_star(graph, committee).has_value();
    };
    return confirm_badly(graph, committee, search) && graph.steps() <= limit;
  };
  ConfirmationGraph two(2);
  finding.expect(!two.confirm(SeatId(0), SeatId(1)) && two.confirm(SeatId(1), SeatId(0)) &&
                 !two.confirm(SeatId(1), SeatId(0)));
  for (const std::size_t f : {2U, 10U, 40U}) finding.expect(is_quick({4 * f + 1, f}, false));
  finding.controls.push_back({"a search for a clique, at q = 41", !is_quick({41, 10}, true)});

  // The meter of a run shows those steps, at the dealer.
  const Cost cost =
      check(Example{.subject = "vss-share", .n = 9, .q = 9, .network = Network::async}.scenario())
          .report.cost;
  finding.expect(cost.steps_max > cost.received_max + 81 &&
                 cost.steps_max < std::uint64_t{2} * 81 * 81);
}

// Seat 8 of nine, under a dealer whose star has the first seats as C and D. Its own rows are 0.
struct StarSeat {
  static constexpr Committee nine{9, 2};
  StarSeat(std::size_t c, std::size_t d, SeatId id = SeatId(8))
      : seat(9, id, [&](const Channel& me) { avss = &me.make<Avss>(me, nine, Dealer{}); }) {
    Star star{std::vector<std::uint32_t>(9)};
    std::fill_n(star.ranks.begin(), d, Star::in_d);
    std::fill_n(star.ranks.begin(), c, Star::in_c);
    value = encode(star);
    seat.tell(SeatId(0), encode(Deal{Values(3)}));
  }
  void deliver() { seat.tell(nine.members(), encode(BrachaReady{value}), Channel::child_of(1, 0)); }
  void check(SeatRange from, std::uint64_t point) {
    seat.tell(from, encode(CrossCheck{{{point}}}));
  }
  std::size_t senders_until(std::uint32_t heard, std::uint32_t said,
                            SeatRange from = nine.members()) {
    return seat.senders_until(from, encode(Level{heard}),
                              [&] { return seat.has_sent(encode(Level{said})); });
  }

  Avss* avss = nullptr;
  Payload value;
  LoneSeat seat;
};

void only_a_seat_of_c_waits_to_vouch(Finding& finding) {
  const auto checks_until_echo = [](std::size_t c, std::size_t d, std::size_t id) {
    StarSeat own(c, d, SeatId(id));
    own.seat.tell(SeatId(0), encode(Announcement{own.value}), Channel::child_of(1, 0));
    return own.seat.senders_until({0, 9}, encode(CrossCheck{Values(1)}), [&] {
      return own.seat.has_sent(encode(BrachaEcho{own.value}), Channel::child_of(1, 0));
    });
  };
  finding.expect(checks_until_echo(5, 7, 4) == 7 && checks_until_echo(5, 8, 4) == 8);
  finding.expect(checks_until_echo(5, 7, 5) == 0);
  finding.expect(checks_until_echo(4, 7, 8) == 10 && checks_until_echo(5, 6, 8) == 10);
}

void a_narrow_star_ends_by_levels(Finding& finding) {
  for (const std::size_t c : {6U, 7U}) {
    StarSeat own(c, 9);
    own.deliver();
    finding.expect(own.avss->rows.ready() == (c == 7));
  }
  // It fits all but seats 5 and 6, whose levels count for nothing.
  StarSeat own(5, 7);
  own.deliver();
  own.check({5, 2}, 1);
  finding.expect(own.seat.senders_until({0, 9}, encode(CrossCheck{Values(1)}),
                                        [&] { return own.seat.has_sent(encode(Level{0})); }) == 5);
  own.check({7, 2}, 0);
  finding.expect(own.senders_until(0, 1, {2, 7}) == 7 && own.senders_until(1, 2, {1, 8}) == 7);
  finding.expect(own.senders_until(2, Level::ready) == 7);

  StarSeat early(5, 7);
  early.deliver();
  early.check({0, 9}, 0);
  finding.expect(early.senders_until(1, 2) == 10 && early.senders_until(0, 2) == 5);

  // A seat with wrong rows gets ready by the others, and recovers its rows from level 2 alone.
  StarSeat misled(5, 7);
  misled.deliver();
  misled.check({0, 4}, 6);
  misled.check({4, 5}, 7);
  misled.seat.tell({0, 8}, encode(Level{4}));
  finding.expect(misled.senders_until(Level::ready, Level::ready) == 3);
  misled.seat.tell({0, 5}, encode(Level{Level::ready}));
  const auto has_rows = [&] { return misled.avss->rows.ready(); };
  finding.expect(misled.seat.senders_until({4, 4}, encode(Level{2}), has_rows) == 5);

  StarSeat last(5, 7);
  last.deliver();
  last.check({0, 8}, 6);
  last.seat.tell({0, 5}, encode(Level{2}));
  finding.expect(last.seat.senders_until({0, 9}, encode(Level{Level::ready}), [&] {
    return last.avss->rows.ready();
  }) == 5 && last.avss->rows.get().share(0).value == Element{6});
}

}  // namespace

const Check star_rules_check =
    cases_of("star-rules",
             "the star on every graph of 6 seats and on 6000 of up to 17, its steps up to q = "
             "161, and each count on the way from a star to the rows",
             {a_star_is_found_wherever_there_is_a_clique, the_search_takes_polynomial_time,
              only_a_seat_of_c_waits_to_vouch, a_narrow_star_ends_by_levels});

}  // namespace qmpc
