#include "adversaries/tampering.hpp"

#include <algorithm>
#include <limits>

namespace qmpc {
namespace {

// Changes the field with this index, and counts the fields on the way.
class Alterer final : public FieldVisitor {
 public:
  Alterer(const Field& field, Dice& dice, std::size_t target)
      : field_(&field), dice_(&dice), target_(target) {}
  [[nodiscard]] std::size_t fields() const { return seen_; }
  [[nodiscard]] bool only_reads() const override { return seen_ <= target_; }

  void element(Element& value) override {
    if (hit()) value = field_->add(value, dice_->nonzero(*field_));
  }
  void number(std::uint32_t& value) override {
    if (!hit()) return;
    const std::array<std::uint32_t, 5> changed{value ^ 1U, value ^ 1U, value + 1, value + 2,
                                               ~value};
    value = changed[dice_->below(changed.size())];
  }
  void length(std::size_t& items) override {
    if (hit()) items = items == 0 || dice_->percent(50) ? items + 1 : dice_->below(items);
  }
  void nested(Payload& value) override {
    if (hit())
      value = dice_->percent(20) && !value.empty() ? Payload() : altered(*field_, value, *dice_);
  }

 private:
  bool hit() { return seen_++ == target_; }
  const Field* field_;
  Dice* dice_;
  std::size_t target_;
  std::size_t seen_ = 0;
};

class Forger final : public FieldVisitor {
 public:
  Forger(const Field& field, Dice& dice) : field_(&field), dice_(&dice) {}
  void element(Element& value) override { value = {dice_->below(field_->prime())}; }
  void number(std::uint32_t& value) override {
    value = static_cast<std::uint32_t>(dice_->below(4));
  }
  void length(std::size_t& items) override { items = dice_->below(5); }
  void nested(Payload& value) override {
    if (dice_->percent(50)) value = garbled({}, *dice_);
  }

 private:
  const Field* field_;
  Dice* dice_;
};

}  // namespace

Payload altered(const Field& field, const Payload& payload, Dice& dice) {
  Alterer counter(field, dice, std::numeric_limits<std::size_t>::max());
  rewritten(field, payload.tag(), payload, counter);
  if (counter.fields() == 0) return garbled({}, dice);
  Alterer alterer(field, dice, dice.below(counter.fields()));
  return rewritten(field, payload.tag(), payload, alterer);
}

Payload nudged(const Field& field, const Payload& payload, std::span<const std::size_t> limits,
               Dice& dice) {
  Values elements(payload.elements().begin(), payload.elements().end());
  Bytes bytes(payload.skeleton().begin(), payload.skeleton().end());
  if (bytes.empty() || dice.percent(35)) return altered(field, payload, dice);
  const auto at = bytes.begin() + static_cast<std::ptrdiff_t>(dice.below(bytes.size()));
  const std::size_t how = dice.below(16);
  if (how == 0) {
    elements.resize(elements.empty() || dice.percent(50) ? elements.size() + 1
                                                         : elements.size() - 1);
  } else if (how == 1) {
    bytes.resize(dice.percent(50) ? bytes.size() + 1 : bytes.size() - 1);
  } else if (how == 15) {
    // A topic allows five bytes for each of its numbers.
    bytes.resize(5 * (1 + dice.below(10)));
  } else if (how <= 3) {
    // The number goes on for one byte more or for four, and ends in 0, in 1 or beyond 32 bits.
    *at |= 0x80U;
    const auto last = bytes.insert(at + 1, std::array<std::uint8_t, 3>{0, 1, 16}.at(dice.below(3)));
    if (dice.percent(50)) bytes.insert(last, 3, 0x80);
  } else {
    const std::array<std::size_t, 4> near{*at + 1U, *at - 1U, limits[dice.below(limits.size())],
                                          dice.below(limits.front() + 1)};
    *at = static_cast<std::uint8_t>(near.at(how % 4));
  }
  return {payload.tag(), elements, bytes};
}

Payload forged(const Field& field, std::uint32_t tag, Dice& dice) {
  Forger forger(field, dice);
  return rewritten(field, tag, {}, forger);
}

// No byte of an element is ever read as anything else, so views stay polynomial in the tapes.
Payload garbled(const Payload& payload, Dice& dice) {
  Bytes bytes = payload.to_bytes();
  const std::size_t skeleton = bytes.size() - payload.skeleton().size();
  const auto fill = [&](std::size_t from) {
    for (std::size_t i = from; i < bytes.size(); ++i)
      bytes[i] = static_cast<std::uint8_t>(dice.word());
  };
  const std::size_t how = payload.skeleton().empty() ? 0 : dice.below(5);
  if (how == 0) {
    bytes.resize(1 + dice.below(40));
    fill(0);
  } else if (how == 1) {
    bytes.resize(skeleton + dice.below(payload.skeleton().size()));
  } else if (how == 2) {
    fill(skeleton + dice.below(payload.skeleton().size()));
  } else if (how == 3 || payload.elements().empty()) {
    bytes.resize(bytes.size() + 1 + dice.below(8), 0xFF);
  } else {
    std::ranges::fill(std::span(bytes).subspan(Payload::header_bytes, 8), 0xFF);
  }
  return Payload::from_bytes(bytes);
}

Payload rewritten(const Field& field, std::uint32_t tag, const Payload& payload,
                  FieldVisitor& visitor) {
  const MessageType* type = message_type(tag);
  return type == nullptr ? payload : type->rewrite(field, payload, visitor).value_or(payload);
}

}  // namespace qmpc
