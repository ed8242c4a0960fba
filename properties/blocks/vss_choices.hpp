#pragma once

#include "impl/blocks/sync/vss_disputes.hpp"
#include "properties/blocks/small_quorum.hpp"

namespace qmpc::small_quorum::vss_search {

// What the corrupt seats can send in the search of VSS.

enum Step : std::uint8_t { dealing, checking, complaining, relaying, answering, voting };
inline constexpr std::size_t no_member = 5;
inline constexpr std::size_t no_row = 25;  // Rows are numbered by their digits.

struct Cast {
  std::size_t dealer = 0;
  bool corrupt_dealer = false;
  std::size_t member = no_member;  // The corrupt one.
  bool every_polynomial = false;   // Of an honest dealer.
};

// What the corrupt seats send, by step and receiver.
struct Choices {
  std::array<std::array<Payload, 5>, 6> to;
  bool out_of_role = false;

  void announce(Step step, const Payload& value) { to[step].fill(encode(Announcement{value})); }
};

// The row of s0 + s1 (x + y) + s2 x y, where `s` has the digits s0, s1 and s2.
inline std::size_t row_of(std::size_t s, std::size_t seat) {
  return (s + s / 5 * (seat + 1)) % 5 + (s / 5 + s / 25 * (seat + 1)) % 5 * 5;
}

// One deal from each orbit under adding a symmetric polynomial and multiplying by up to `scales`.
inline std::vector<std::array<std::size_t, 4>> deal_orbits(const std::vector<std::size_t>& seats,
                                                           std::size_t scales, Stream& stream) {
  std::vector<std::array<std::size_t, 4>> deals;
  std::vector<bool> reached(std::size_t{26} * 26 * 26 * (seats.size() == 4 ? 26 : 1));
  for (std::size_t first = 0; first < reached.size(); ++first) {
    if (reached[first]) continue;
    const std::size_t chosen = stream.below(125 * scales);
    for (std::size_t map = 0; map < 125 * scales; ++map) {
      std::array<std::size_t, 4> rows{no_row, no_row, no_row, no_row};
      std::size_t image = 0;
      for (std::size_t k = 0, place = 1; k < seats.size(); ++k, place *= 26) {
        const std::size_t row = first / place % 26;
        const std::size_t scale = 1 + map / 125;
        const std::size_t shift = row_of(map % 125, seats[k]);
        if (row != no_row)
          rows[seats[k]] = (scale * row + shift) % 5 + (scale * (row / 5) + shift / 5) % 5 * 5;
        image += place * rows[seats[k]];
      }
      reached[image] = true;
      if (map == chosen) deals.push_back(rows);
    }
  }
  return deals;
}

// Every set of proper complaints, every list of two entries of any kind, and garbled ones.
inline std::vector<Payload> complaint_lists(SeatId me) {
  const SeatId next((me.value() + 1) % 4);
  std::vector<Complaint> entries{{0, me, me, {}, 0},      {0, me, me, {{1}}, 0},
                                 {0, me, next, {}, 0},    {0, me, next, {{1}}, 1},
                                 {1, me, next, {{1}}, 0}, {0, me, SeatId(guest_seat), {{1}}, 0},
                                 {0, next, me, {{1}}, 0}, {0, me, next, {{1}, {2}}, 0}};
  std::vector<Complaints> lists{{}, {{entries.front()}}};
  for (const SeatId peer : four_seats.members()) {
    if (peer == me) continue;
    entries.push_back({0, peer, peer, {}, 0});
    for (std::size_t value = 0, shorter = lists.size(); value < 5; ++value) {
      entries.push_back({0, me, peer, {{value}}, 0});
      for (std::size_t k = 0; k < shorter; ++k) {
        lists.push_back(lists[k]);
        lists.back().list.push_back(entries.back());
      }
    }
  }
  std::vector<Payload> messages = garbled(encode(lists.back()));
  for (const auto& list : lists_of(entries, 2)) lists.push_back({list});
  lists.push_back({std::vector(5, entries.back())});  // More than the topic admits.
  for (const Complaints& list : lists) messages.push_back(encode(list));
  return messages;
}

// The answer garbled, reversed, and with one improper or repeated entry at either end.
inline std::vector<Payload> irregular_answers(const Answer& answer) {
  std::vector<Payload> forms = garbled(encode(answer));
  if (answer.revealed.empty()) return forms;
  forms.push_back(encode(Answer{{answer.revealed.rbegin(), answer.revealed.rend()}}));
  const auto& [seat, row] = answer.revealed.front();
  const std::vector<RevealedRows> extras{{seat, row},
                                         {seat, {{(row[0].residue + 1) % 5}, row[1]}},
                                         {seat, {row[0]}},
                                         {seat, {row[0], row[1], {1}}},
                                         {SeatId(guest_seat), row}};
  for (const RevealedRows& extra : extras) {
    for (const bool first : {true, false}) {
      std::vector<RevealedRows> longer = answer.revealed;
      longer.insert(first ? longer.begin() : longer.end(), extra);
      forms.push_back(encode(Answer{longer}));
    }
  }
  return forms;
}

}  // namespace qmpc::small_quorum::vss_search
