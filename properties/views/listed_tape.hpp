#pragma once

#include "impl/runtime/algebra/tape.hpp"

namespace qmpc {

// Gives the listed elements in order, and zeros after them.
class ListedTape final : public Tape {
 public:
  explicit ListedTape(const Values& listed) : listed_(&listed) {}
  void draw(Use /*use*/, std::span<Element> out) override {
    for (Element& element : out) {
      element = drawn_ < listed_->size() ? (*listed_)[drawn_] : Element{};
      ++drawn_;
    }
  }
  [[nodiscard]] std::size_t drawn() const { return drawn_; }

 private:
  const Values* listed_;
  std::size_t drawn_ = 0;
};

}  // namespace qmpc
