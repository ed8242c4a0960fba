#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

#pragma GCC visibility push(default)
namespace qmpc::api {

// Something that the caller gave is wrong. The message names the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct PartyId {
  std::size_t number = 0;  // From 1.
  friend auto operator<=>(const PartyId&, const PartyId&) = default;
};

// A party has one seat for each part that it plays in a protocol instance.
struct SeatId {
  std::size_t number = 0;  // From 0. Its evaluation point is number + 1.
  friend auto operator<=>(const SeatId&, const SeatId&) = default;
};

struct Element {
  std::uint64_t residue = 0;  // Below the prime.
  friend auto operator<=>(const Element&, const Element&) = default;
};
using Values = std::vector<Element>;

inline constexpr std::uint64_t default_prime = (std::uint64_t{1} << 61U) - 1;

class Field {
 public:
  // Throws Error unless it is a prime below 2^62.
  explicit Field(std::uint64_t prime = default_prime);

  [[nodiscard]] std::uint64_t prime() const { return prime_; }
  [[nodiscard]] Element add(Element a, Element b) const;
  [[nodiscard]] Element sub(Element a, Element b) const;
  [[nodiscard]] Element mul(Element a, Element b) const;
  [[nodiscard]] Element inverse(Element a) const;  // Throws Error for 0.

 private:
  std::uint64_t prime_;
};

}  // namespace qmpc::api
#pragma GCC visibility pop
