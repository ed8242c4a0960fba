#pragma once

#include <boost/dynamic_bitset.hpp>

#include "impl/blocks/messages.hpp"
#include "impl/runtime/net/channel.hpp"

namespace qmpc {

// Who has confirmed whom. Two seats are foes until each has confirmed the other.
class ConfirmationGraph {
 public:
  using Seats = boost::dynamic_bitset<>;
  explicit ConfirmationGraph(std::size_t seats);

  // Says whether the two seats have just stopped being foes.
  bool confirm(SeatId by, SeatId of);
  [[nodiscard]] std::size_t size() const { return foes_.size(); }
  // The only way to read the graph, so that the steps of any search on it are counted.
  [[nodiscard]] const Seats& foes(std::size_t seat) {
    steps_ += size();
    return foes_[seat];
  }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  std::vector<Seats> confirmed_;
  std::vector<Seats> foes_;
  std::uint64_t steps_ = 0;
};

// Ben-Or, Canetti and Goldreich's star: q - f seats D, and among them q - 2f seats C that have no
// foe in D.
struct Star {
  static constexpr const char* name = "avss.star";
  static constexpr std::uint32_t in_d = 1;
  static constexpr std::uint32_t in_c = 2;
  BOOST_HANA_DEFINE_STRUCT(Star, (std::vector<std::uint32_t>, ranks));  // By seat; 0 outside D.

  static Topic topic(const Committee& committee) { return {tag_of<Star>, 0, 1 + committee.size}; }
  // None unless the payload is a star of the right sizes.
  static std::optional<Star> read(const Field& field, const Payload& payload,
                                  const Committee& committee);

  [[nodiscard]] bool has(std::uint32_t rank, SeatId seat) const {
    return ranks[seat.value()] >= rank;
  }
  [[nodiscard]] std::size_t count(std::uint32_t rank) const;
  [[nodiscard]] bool is_large_enough(const Committee& committee) const;
  [[nodiscard]] bool lies_within(std::uint32_t rank, const Voters& seats) const;
};

// It finds one whenever q - f seats have no foes among themselves, in O(q^2) steps.
[[nodiscard]] std::optional<Star> find_star(ConfirmationGraph& graph, const Committee& committee);

}  // namespace qmpc
