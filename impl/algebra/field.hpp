#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "spec/vocabulary.hpp"

namespace qmpc {

[[nodiscard]] bool is_prime(std::uint64_t candidate);

// F_p for a prime chosen at run time.
class Field {
 public:
  static constexpr std::uint64_t prime_limit = std::uint64_t{1} << 62U;

  // Throws InputError unless `prime` is a prime below prime_limit.
  explicit Field(std::uint64_t prime = default_prime);

  [[nodiscard]] std::uint64_t prime() const { return p_; }
  [[nodiscard]] bool contains(Element a) const { return a.residue < p_; }
  [[nodiscard]] Element of(std::int64_t integer) const;

  [[nodiscard]] Element add(Element a, Element b) const { return fold(a.residue + b.residue); }
  [[nodiscard]] Element sub(Element a, Element b) const { return fold(a.residue + p_ - b.residue); }
  [[nodiscard]] Element negate(Element a) const { return sub({}, a); }
  [[nodiscard]] Element mul(Element a, Element b) const { return mul_add(a, b, {}); }
  // a * b + c
  [[nodiscard]] Element mul_add(Element a, Element b, Element c) const {
    const __uint128_t wide = static_cast<__uint128_t>(a.residue) * b.residue + c.residue;
    if (p_ != default_prime) return {static_cast<std::uint64_t>(wide % p_)};
    // 2^61 is 1 modulo 2^61 - 1, so the high part is added to the low part.
    return fold((static_cast<std::uint64_t>(wide) & p_) + static_cast<std::uint64_t>(wide >> 61U));
  }
  [[nodiscard]] Element inverse(Element a) const;
  [[nodiscard]] Element dot(std::span<const Element> a, std::span<const Element> b) const;

 private:
  [[nodiscard]] Element fold(std::uint64_t below_2p) const {
    return {below_2p >= p_ ? below_2p - p_ : below_2p};
  }

  std::uint64_t p_;
  // Interpolation divides by differences of seat points, which are small.
  std::array<Element, 128> small_inverses_{};
};

}  // namespace qmpc
