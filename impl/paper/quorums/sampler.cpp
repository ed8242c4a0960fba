#include "impl/paper/quorums/sampler.hpp"

#include <algorithm>
#include <bitset>
#include <numeric>

#include "impl/runtime/algebra/dice.hpp"

namespace qmpc {

std::vector<std::uint32_t> Deck::deal_distinct(std::size_t count, Stream& stream) {
  std::vector<std::uint32_t> hand;
  while (hand.size() < count) {
    if (left_.empty()) {
      left_.resize(size_);
      std::iota(left_.begin(), left_.end(), 0);
      stream.shuffle(left_);
      // The cards in this hand go to the bottom, so that it gets none of them twice.
      const std::set<std::uint32_t> held(hand.begin(), hand.end());
      std::ranges::stable_partition(left_, [&](std::uint32_t card) { return held.contains(card); });
    }
    hand.push_back(left_.back());
    left_.pop_back();
  }
  return hand;
}

Bipartite Bipartite::sample(std::size_t left, std::size_t right, std::size_t degree,
                            Stream stream) {
  Bipartite graph{{}, std::vector<std::vector<std::uint32_t>>(left)};
  Deck deck(left);
  for (std::uint32_t r = 0; r < right; ++r) {
    for (const std::uint32_t l :
         graph.of_right.emplace_back(deck.deal_distinct(std::min(degree, left), stream)))
      graph.of_left[l].push_back(r);
  }
  return graph;
}

Roster sample_parties(std::size_t n, std::size_t size, std::uint64_t key, std::uint64_t index) {
  Dice dice = Dice(key).at(index);
  Roster parties;
  parties.reserve(size);
  std::bitset<1024> residues;  // Every poll comes through here, and this spares it most searches.
  while (parties.size() < size) {
    const PartyId party(1 + dice.below(n));
    auto seen = residues[party.value() % residues.size()];
    if (!seen || std::ranges::find(parties, party) == parties.end()) parties.push_back(party);
    seen = true;
  }
  return parties;
}

}  // namespace qmpc
