#include "impl/runtime/algebra/field.hpp"

#include <algorithm>
#include <bit>
#include <string>

#include "spec/error.hpp"

namespace qmpc {
namespace {

std::uint64_t mul_mod(std::uint64_t a, std::uint64_t b, std::uint64_t modulus) {
  return static_cast<std::uint64_t>(static_cast<__uint128_t>(a) * b % modulus);
}

std::uint64_t pow_mod(std::uint64_t base, std::uint64_t exponent, std::uint64_t modulus) {
  std::uint64_t power = 1;
  for (; exponent != 0; exponent >>= 1U) {
    if ((exponent & 1U) != 0) power = mul_mod(power, base, modulus);
    base = mul_mod(base, base, modulus);
  }
  return power;
}

}  // namespace

// Miller-Rabin. With the first twelve primes as bases it is exact below 2^64.
bool is_prime(std::uint64_t candidate) {
  constexpr std::array<std::uint64_t, 12> bases{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
  if (candidate < 2) return false;
  for (const std::uint64_t base : bases) {
    if (candidate % base == 0) return candidate == base;
  }
  const auto twos = static_cast<unsigned>(std::countr_zero(candidate - 1));
  return std::ranges::all_of(bases, [&](std::uint64_t base) {
    std::uint64_t x = pow_mod(base, (candidate - 1) >> twos, candidate);
    if (x == 1) return true;
    for (unsigned i = 0; i < twos; ++i, x = mul_mod(x, x, candidate)) {
      if (x == candidate - 1) return true;
    }
    return false;
  });
}

Field::Field(std::uint64_t prime) : p_(prime) {
  if (prime >= prime_limit) {
    throw InputError("the field size " + std::to_string(prime) +
                     " is too large: the limit is 2^62");
  }
  if (prime != default_prime && !is_prime(prime)) {
    throw InputError("the field size " + std::to_string(prime) + " is not a prime");
  }
  small_inverses_[1] = {1};
  for (std::uint64_t i = 2; i < std::min<std::uint64_t>(p_, small_inverses_.size()); ++i) {
    small_inverses_[i] = negate(mul({p_ / i}, small_inverses_[p_ % i]));
  }
}

Element Field::of(std::int64_t integer) const {
  const auto bits = static_cast<std::uint64_t>(integer);
  return integer < 0 ? negate(reduce(0 - bits)) : reduce(bits);
}

Element Field::inverse(Element a) const {
  ensure(a.residue != 0, "zero has no inverse");
  if (a.residue < small_inverses_.size()) return small_inverses_[a.residue];
  if (p_ - a.residue < small_inverses_.size()) return negate(small_inverses_[p_ - a.residue]);
  Element power{1};
  for (std::uint64_t exponent = p_ - 2; exponent != 0; exponent >>= 1U, a = mul(a, a)) {
    if ((exponent & 1U) != 0) power = mul(power, a);
  }
  return power;
}

}  // namespace qmpc
