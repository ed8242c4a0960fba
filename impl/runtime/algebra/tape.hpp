#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "impl/runtime/algebra/field.hpp"

namespace qmpc {

// Uniform below `bound`, by rejection: reducing a word modulo the bound would be biased.
template <class NextWord>
std::uint64_t uniform_below(std::uint64_t bound, NextWord next_word) {
  const std::uint64_t mask = std::bit_ceil(bound) - 1;
  while (true) {
    if (const std::uint64_t word = next_word() & mask; word < bound) return word;
  }
}

// ChaCha20 under a key derived from the seed, a label and an index. The same on every machine.
class Stream {
 public:
  Stream(std::uint64_t seed, std::string_view label, std::uint64_t index = 0);

  std::uint64_t word();
  std::uint64_t below(std::uint64_t bound) {
    return uniform_below(bound, [this] { return word(); });
  }
  Element element(const Field& field) { return {below(field.prime())}; }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::array<std::uint8_t, 32> key_{};
  std::array<std::uint8_t, 256> block_{};
  std::size_t used_ = block_.size();
  std::uint64_t blocks_ = 0;
};

// What a draw is for. A sound tape ignores it; the controls use it to spoil one kind of draw.
enum class Use : std::uint8_t { mask, coefficients };

// A party's only source of randomness.
class Tape {
 public:
  virtual ~Tape() = default;
  virtual void draw(Use use, std::span<Element> out) = 0;

  Element element(Use use) {
    Element drawn;
    draw(use, {&drawn, 1});
    return drawn;
  }
};

class SeededTape final : public Tape {
 public:
  SeededTape(const Field& field, const Stream& stream) : field_(&field), stream_(stream) {}
  void draw(Use /*use*/, std::span<Element> out) override {
    for (Element& element : out) element = stream_.element(*field_);
  }

 private:
  const Field* field_;
  Stream stream_;
};

}  // namespace qmpc
