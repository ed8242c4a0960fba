#pragma once

#include "impl/runtime/algebra/field.hpp"

namespace qmpc {

// Cheap randomness that is keyed by where it is used (SplitMix64), for public samplers and for the
// adversary. Those who derive the same key get the same values, in whatever order they ask.
class Dice {
 public:
  explicit Dice(std::uint64_t key) : state_(key) {}

  [[nodiscard]] Dice at(std::uint64_t place) const { return Dice(mix(state_ ^ mix(place + step))); }
  // The same but cheaper, for the last place of a key.
  [[nodiscard]] Dice finally_at(std::uint64_t place) const {
    return Dice(state_ ^ ((place + 1) * 0xD1B54A32D192ED03));
  }
  std::uint64_t word() { return mix(state_ += step); }
  std::size_t below(std::size_t bound) { return word() % bound; }
  bool percent(std::uint32_t chance) { return below(100) < chance; }
  Element nonzero(const Field& field) { return {1 + below(field.prime() - 1)}; }

 private:
  static constexpr std::uint64_t step = 0x9E3779B97F4A7C15;
  static std::uint64_t mix(std::uint64_t x) {
    x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9;
    x = (x ^ (x >> 27U)) * 0x94D049BB133111EB;
    return x ^ (x >> 31U);
  }
  std::uint64_t state_;
};

}  // namespace qmpc
