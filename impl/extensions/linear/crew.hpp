#pragma once

#include <algorithm>
#include <vector>

#include "impl/runtime/net/committee.hpp"

// The linear CMPC is that of Beerliová-Trubíniová and Hirt (TCC 2008). It is not the paper's.
namespace qmpc {

namespace threshold {

// How many of the remaining seats can be corrupt, and the size of a batch.
template <class Int>
constexpr Int crew_corrupt(const Int& f, const Int& dismissed_pairs) {
  return f - dismissed_pairs;
}
template <class Int>
constexpr Int linear_batch(const Int& q, const Int& f) {
  return q - 2 * f;
}

}  // namespace threshold

// A committee without the pairs of seats that it has dismissed. Each pair has a corrupt seat, so
// fewer than a third of the rest are corrupt. Sharings keep degree f, among the rest alone.
// A dismissed seat still listens, and still votes in agreements.
class Crew {
 public:
  explicit Crew(const Committee& committee, std::vector<std::uint32_t> dismissed = {})
      : committee_(committee), dismissed_(std::move(dismissed)) {
    for (const SeatId seat : committee.members()) {
      if (has(seat)) seats_.push_back(seat);
    }
  }

  [[nodiscard]] const Committee& committee() const { return committee_; }
  [[nodiscard]] const std::vector<std::uint32_t>& dismissed() const { return dismissed_; }
  [[nodiscard]] const std::vector<SeatId>& seats() const { return seats_; }
  [[nodiscard]] std::size_t size() const { return seats_.size(); }
  [[nodiscard]] bool has(SeatId seat) const {
    return committee_.contains(seat) && !std::ranges::binary_search(dismissed_, seat.value());
  }
  // The seat's index in seats().
  [[nodiscard]] std::size_t rank_of(SeatId seat) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(seats_, seat) - seats_.begin());
  }
  // The most of its seats that can be corrupt.
  [[nodiscard]] std::size_t corrupt() const {
    return threshold::crew_corrupt(committee_.f, dismissed_.size() / 2);
  }
  [[nodiscard]] std::size_t batch() const {
    return threshold::linear_batch(committee_.size, committee_.f);
  }

  // A seat that is paired with itself is corrupt, and takes any other one along.
  [[nodiscard]] Crew without(SeatId a, SeatId b) const {
    if (a == b) b = seats_[(rank_of(a) + 1) % size()];
    std::vector<std::uint32_t> more = dismissed_;
    for (const SeatId seat : {a, b}) more.push_back(static_cast<std::uint32_t>(seat.value()));
    std::ranges::sort(more);
    return Crew(committee_, std::move(more));
  }

  void serialize(auto& archive) { archive(dismissed_, seats_); }

 private:
  Committee committee_;
  std::vector<std::uint32_t> dismissed_;  // In ascending order.
  std::vector<SeatId> seats_;
};

}  // namespace qmpc
