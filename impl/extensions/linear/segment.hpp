#pragma once

#include <array>

#include "impl/extensions/linear/crew.hpp"
#include "impl/runtime/algebra/batch.hpp"
#include "impl/runtime/algebra/tape.hpp"

namespace qmpc {

// So many multiplication triples, and so many random sharings.
struct Order {
  std::size_t triples = 0;
  std::size_t randoms = 0;
  friend auto operator<=>(const Order&, const Order&) = default;
};

// One seat's part in an attempt at a batch of triples and of random sharings for each column. If no
// honest seat raises the alarm, they are right. It does no more than compute, so that a referee can
// play it again from the coins.
class Segment {
 public:
  static constexpr std::uint32_t steps = 4;
  using Mail = std::vector<Values>;  // By the other seat's rank in the crew.

  // The crew and the field must outlive it.
  Segment(const Field& field, const Crew& crew, Order columns, std::size_t rank);

  [[nodiscard]] std::size_t coins() const;
  [[nodiscard]] Values draw(Tape& tape) const;
  // The number of elements in a message of this step to the seat of that rank.
  [[nodiscard]] std::size_t length(std::uint32_t step, std::size_t receiver) const;

  // The messages of the first step, and those of the step after the one that was heard.
  [[nodiscard]] Mail deal(const Values& coins) const;
  [[nodiscard]] Mail answer(std::uint32_t step, const Mail& heard);

  // Appends its shares: a, b and ab for each triple.
  void deliver(std::vector<Share>& triples, std::vector<Share>& randoms) const;

 private:
  // Sharings of one degree that lie side by side. Their secrets are those of the first block, from
  // column `first` on.
  struct Block {
    std::size_t degree;
    std::size_t first;
    std::size_t count;
  };

  [[nodiscard]] std::size_t width() const;
  [[nodiscard]] Mail mix(const Mail& dealt);
  [[nodiscard]] Mail check(const Mail& heard);
  [[nodiscard]] Mail compare(const Mail& spread);
  // Interpolates some columns of what was heard. Shares that lie on no such polynomial are a fault.
  [[nodiscard]] Basis fit(const Mail& heard, std::size_t first, std::size_t count,
                          std::size_t degree);

  const Field* field_;
  const Crew* crew_;
  Order columns_;
  std::size_t rank_;
  std::array<Block, 3> blocks_;
  Matrix mixed_{0, 0};
  Values differences_;  // ab - r
  bool faulty_ = false;
};

}  // namespace qmpc
