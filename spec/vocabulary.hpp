#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <set>
#include <vector>

namespace qmpc {

template <class Tag>
class Id {
 public:
  constexpr Id() = default;
  constexpr explicit Id(std::size_t value) : value_(static_cast<std::uint32_t>(value)) {}
  [[nodiscard]] constexpr std::size_t value() const { return value_; }
  friend constexpr auto operator<=>(const Id&, const Id&) = default;

 private:
  std::uint32_t value_ = 0;
};

using PartyId = Id<struct PartyTag>;    // P_1 ... P_n
using QuorumId = Id<struct QuorumTag>;  // Q_1 ... Q_n
using SeatId = Id<struct SeatTag>;      // From 0, within one protocol instance.
using WireId = Id<struct WireTag>;      // From 0.

// A residue below the run's prime. It has no operators: spec/ and impl/ each bring their own.
struct Element {
  std::uint64_t residue = 0;
  friend constexpr auto operator<=>(const Element&, const Element&) = default;
};
using Values = std::vector<Element>;

// The value of a sharing polynomial at the point of the seat that holds it.
struct Share {
  Element value;
  friend constexpr bool operator==(const Share&, const Share&) = default;
};

// Seat s evaluates at s + 1, because the value at 0 is the secret.
constexpr Element point_of(SeatId seat) { return {seat.value() + 1}; }

using Roster = std::vector<PartyId>;  // Who sits in each seat.
using Quorums = std::vector<Roster>;  // Q_i is entry i - 1.
using PartySet = std::set<PartyId>;

inline Roster everybody(std::size_t n) {
  Roster all(n);
  for (std::size_t i = 0; i < n; ++i) all[i] = PartyId(i + 1);
  return all;
}

inline constexpr std::uint64_t default_prime = (std::uint64_t{1} << 61U) - 1;

enum class Network : std::uint8_t { sync, async };

// A quorum is good while fewer than 1/bad_fraction of its seats are corrupt (Theorems 1 and 2).
constexpr std::size_t bad_fraction(Network network) { return network == Network::sync ? 3 : 8; }

}  // namespace qmpc
