#pragma once

#include <vector>

#include "impl/runtime/algebra/tape.hpp"

namespace qmpc {

// Deals the numbers below `size` like cards, and shuffles again whenever all have had a turn. So
// each comes up equally often, give or take one.
class Deck {
 public:
  explicit Deck(std::size_t size) : size_(size) {}
  [[nodiscard]] std::vector<std::uint32_t> deal_distinct(std::size_t count, Stream& stream);

 private:
  std::size_t size_;
  std::vector<std::uint32_t> left_;
};

// A bipartite graph as in Lemma 15, drawn from a public seed. Each node of R has `degree` distinct
// neighbours in L, and the degrees in L are as equal as they can be.
struct Bipartite {
  std::vector<std::vector<std::uint32_t>> of_right;
  std::vector<std::vector<std::uint32_t>> of_left;

  static Bipartite sample(std::size_t left, std::size_t right, std::size_t degree, Stream stream);
};

// `size` distinct parties out of n, as a cheap public function of a key and an index: the samplers
// H and J of SRS-to-Quorum, which a party evaluates for each message.
[[nodiscard]] Roster sample_parties(std::size_t n, std::size_t size, std::uint64_t key,
                                    std::uint64_t index);

}  // namespace qmpc
