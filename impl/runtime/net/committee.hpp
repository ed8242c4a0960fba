#pragma once

#include <cstddef>

#include "impl/runtime/thresholds.hpp"
#include "spec/vocabulary.hpp"

namespace qmpc {

// Consecutive seats of an instance.
struct SeatRange {
  std::size_t first = 0;
  std::size_t count = 0;

  struct Iterator {
    std::size_t at;
    SeatId operator*() const { return SeatId(at); }
    void operator++() { ++at; }
    friend bool operator==(const Iterator&, const Iterator&) = default;
  };
  [[nodiscard]] Iterator begin() const { return {first}; }
  [[nodiscard]] Iterator end() const { return {first + count}; }
  [[nodiscard]] SeatId operator[](std::size_t i) const { return SeatId(first + i); }
  [[nodiscard]] bool contains(SeatId seat) const {
    return seat.value() >= first && seat.value() < first + count;
  }
  // Whether it is within a roster of so many seats, or is the trusted party's seat after them.
  [[nodiscard]] bool lies_among(std::size_t seats) const {
    return first + count <= seats || (first == seats && count == 1);
  }
  friend bool operator==(const SeatRange&, const SeatRange&) = default;
};

// The seats that run a subprotocol: the first `size` of the instance, at most f of them corrupt.
// Later seats are guests, who may deal or announce but hold no shares and cast no votes.
struct Committee {
  std::size_t size = 0;
  std::size_t f = 0;

  static Committee of_quorum(std::size_t q, Network network = Network::sync) {
    return {q, network == Network::sync ? threshold::tolerated(q) : threshold::async_tolerated(q)};
  }
  [[nodiscard]] SeatRange members() const { return {0, size}; }
  [[nodiscard]] bool contains(SeatId seat) const { return seat.value() < size; }
  // A sharing of this degree among these holders is one of the committee's own, as it stands.
  [[nodiscard]] bool holds(SeatRange holders, std::size_t degree) const {
    return holders == members() && degree == f;
  }
  [[nodiscard]] std::size_t overwhelming() const { return threshold::overwhelming(size, f); }
  [[nodiscard]] std::size_t some_honest() const { return threshold::some_honest(f); }
  [[nodiscard]] std::size_t mostly_honest() const { return threshold::mostly_honest(f); }
};

struct Dealer {
  SeatId seat;
  std::size_t secrets = 1;
};

inline std::vector<SeatId> seats_of(SeatRange range) {
  std::vector<SeatId> seats;
  seats.reserve(range.count);
  for (const SeatId seat : range) seats.push_back(seat);
  return seats;
}

// Orders by a number and then by two seats, in one comparison.
inline __uint128_t sort_key(std::uint64_t first, SeatId a, SeatId b) {
  return static_cast<__uint128_t>(first) << 64U | a.value() << 32U | b.value();
}

}  // namespace qmpc
