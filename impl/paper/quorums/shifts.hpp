#pragma once

#include "spec/vocabulary.hpp"

namespace qmpc {

// The elements are the digits of one number in base p, the lowest first. This divides that number,
// and gives the remainder.
std::size_t divide_string(Values& digits, std::size_t divisor);

// Quorums by shifts. The common string spells q distinct shifts modulo n, and seat k of Q_i goes to
// party i + s_k. So each quorum is a uniform set of q parties, and each party has exactly q seats.
// docs/quorum-proofs.md says what is proved of them.
class Shifts {
 public:
  // Any elements of the default field will do, but only `string_length` uniform ones give the
  // chances of sizing.hpp.
  Shifts(Values string, std::size_t n, std::size_t q);

  // Enough for every choice of shifts, and one more, so that all are about equally likely.
  [[nodiscard]] static std::size_t string_length(std::size_t n, std::size_t q);
  // The steps that the constructor takes. Each seat that is looked up afterwards takes one.
  [[nodiscard]] static std::size_t steps(std::size_t n, std::size_t q) {
    return q * (string_length(n, q) + q);
  }

  [[nodiscard]] Roster members(QuorumId i) const;
  // Entry k is the quorum in which the party has seat k.
  [[nodiscard]] std::vector<QuorumId> quorums_of(PartyId party) const;
  [[nodiscard]] Quorums all() const;

  static constexpr std::size_t element_bits = 60;
  static_assert(default_prime >> element_bits > 0);

 private:
  std::size_t n_;
  std::vector<std::size_t> shifts_;
};

}  // namespace qmpc
