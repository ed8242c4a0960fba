#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "spec/vocabulary.hpp"

namespace qmpc {

[[nodiscard]] bool is_prime(std::uint64_t candidate);

// F_p for a prime chosen at run time. It counts its multiplications, so it serves one thread.
class Field {
 public:
  static constexpr std::uint64_t prime_limit = std::uint64_t{1} << 62U;

  // Throws InputError unless `prime` is a prime below prime_limit.
  explicit Field(std::uint64_t prime = default_prime);

  [[nodiscard]] std::uint64_t prime() const { return p_; }
  [[nodiscard]] bool contains(Element a) const { return a.residue < p_; }
  // Without a branch for each value, since every message passes through here.
  [[nodiscard]] bool contains_all(std::span<const Element> values) const {
    std::uint64_t signs = 0;
    for (const Element value : values) signs |= value.residue | (p_ - 1 - value.residue);
    return signs >> 63U == 0;
  }
  [[nodiscard]] Element of(std::int64_t integer) const;

  [[nodiscard]] Element add(Element a, Element b) const { return fold(a.residue + b.residue); }
  [[nodiscard]] Element sub(Element a, Element b) const { return fold(a.residue + p_ - b.residue); }
  [[nodiscard]] Element negate(Element a) const { return sub({}, a); }
  [[nodiscard]] Element mul(Element a, Element b) const { return mul_add(a, b, {}); }
  // a * b + c
  [[nodiscard]] Element mul_add(Element a, Element b, Element c) const {
    ++multiplications_;
    const __uint128_t wide = static_cast<__uint128_t>(a.residue) * b.residue + c.residue;
    if (p_ != default_prime) return reduce(wide);
    // 2^61 is 1 modulo 2^61 - 1, so the high part is added to the low part.
    return fold((static_cast<std::uint64_t>(wide) & p_) + static_cast<std::uint64_t>(wide >> 61U));
  }
  [[nodiscard]] Element inverse(Element a) const;

  // For kernels, which add up many products before they reduce.
  [[nodiscard]] Element reduce(__uint128_t wide) const {
    const auto low = static_cast<std::uint64_t>(wide);
    if (p_ != default_prime)
      return {wide == low ? low % p_ : static_cast<std::uint64_t>(wide % p_)};
    const std::uint64_t sum = (low & p_) + (static_cast<std::uint64_t>(wide >> 61U) & p_) +
                              static_cast<std::uint64_t>(wide >> 122U);
    return fold((sum & p_) + (sum >> 61U));
  }
  void count_multiplications(std::uint64_t more) const { multiplications_ += more; }
  [[nodiscard]] std::uint64_t multiplications() const { return multiplications_; }

 private:
  [[nodiscard]] Element fold(std::uint64_t below_2p) const {
    return {below_2p >= p_ ? below_2p - p_ : below_2p};
  }

  std::uint64_t p_;
  mutable std::uint64_t multiplications_ = 0;
  // Interpolation divides by differences of seat points, which are small.
  std::array<Element, 128> small_inverses_{};
};

}  // namespace qmpc
