#include "impl/hybrid/ideal_quorums.hpp"

#include <algorithm>

namespace qmpc {
namespace {

// Deals parties like cards, and shuffles again whenever all have had a turn.
class Deck {
 public:
  void add(PartyId party) { all_.push_back(party); }
  [[nodiscard]] std::size_t size() const { return all_.size(); }

  void deal(std::size_t count, Roster& quorum, Stream& stream) {
    for (std::size_t k = 0; k < count; ++k) {
      if (left_.empty()) {
        left_ = all_;
        stream.shuffle(left_);
        // This quorum's members go to the bottom, so that it gets none of them twice.
        const PartySet seated(quorum.begin(), quorum.end());
        std::ranges::stable_partition(left_, [&](PartyId p) { return seated.contains(p); });
      }
      quorum.push_back(left_.back());
      left_.pop_back();
    }
  }

 private:
  Roster all_;
  Roster left_;
};

}  // namespace

Quorums ideal_quorums(std::size_t n, std::size_t q, const PartySet& corrupt,
                      std::size_t corrupt_seats, Stream stream) {
  Deck honest;
  Deck bad;
  for (std::size_t i = 1; i <= n; ++i)
    (corrupt.contains(PartyId(i)) ? bad : honest).add(PartyId(i));
  const std::size_t honest_seats = std::min(q - std::min(corrupt_seats, bad.size()), honest.size());
  Quorums quorums(n);
  for (Roster& quorum : quorums) {
    honest.deal(honest_seats, quorum, stream);
    bad.deal(q - honest_seats, quorum, stream);
    stream.shuffle(quorum);
  }
  return quorums;
}

}  // namespace qmpc
