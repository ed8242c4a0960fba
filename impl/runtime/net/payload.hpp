#pragma once

#include <array>
#include <cstring>
#include <limits>
#include <span>
#include <utility>

#include "impl/runtime/algebra/field.hpp"

namespace qmpc {

using Bytes = std::vector<std::uint8_t>;

// An encoded message. It is immutable, and the empty one means "nothing".
// Field elements are kept apart from the rest, so that meters can count them and views can do
// algebra on them without knowing the message's type.
// Most are short and lie in the object itself. A long one is shared by its copies, within a thread.
class Payload {
 public:
  static constexpr std::size_t header_bytes = 8;

  Payload() = default;
  // The tag names the type, and no type has tag 0. The skeleton has lengths, seats and votes.
  Payload(std::uint32_t tag, std::span<const Element> elements,
          std::span<const std::uint8_t> skeleton);
  // `fill` gets the places of so many elements and bytes, and writes all of them.
  Payload(std::uint32_t tag, std::size_t elements, std::size_t bytes, const auto& fill) {
    Element* start = body_.words.data();
    if (elements * sizeof(Element) + bytes <= sizeof(Words)) {
      head_ = {tag, static_cast<std::uint16_t>(elements), static_cast<std::uint8_t>(bytes),
               Form::inside};
    } else {
      start = make_block(tag, elements, bytes);
    }
    fill(start, reinterpret_cast<std::uint8_t*>(start + elements));
  }
  Payload(const Payload& other) : head_(other.head_), body_(other.body_) {
    if (is_shared()) ++body_.shared.block->users;
  }
  Payload(Payload&& other) noexcept : head_(std::exchange(other.head_, {})), body_(other.body_) {}
  Payload& operator=(const Payload& other) {
    if (this != &other) *this = Payload(other);
    return *this;
  }
  Payload& operator=(Payload&& other) noexcept {
    const Head head = std::exchange(other.head_, {});
    if (is_shared()) release();
    head_ = head;
    body_ = other.body_;
    return *this;
  }
  ~Payload() {
    if (is_shared()) release();
  }

  [[nodiscard]] bool empty() const { return head_.form == Form::empty; }
  [[nodiscard]] std::uint32_t tag() const { return head_.tag; }
  [[nodiscard]] std::span<const Element> elements() const {
    if (is_shared())
      return {body_.shared.block->content() + body_.shared.first_element, body_.shared.elements};
    return {body_.words.data(), head_.elements};
  }
  [[nodiscard]] std::span<const std::uint8_t> skeleton() const {
    if (is_shared())
      return {bytes_of(body_.shared.block->content()) + body_.shared.first_byte,
              body_.shared.bytes};
    return {bytes_of(body_.words.data() + head_.elements), head_.bytes};
  }
  [[nodiscard]] bool lies_in(const Field& field) const {
    if (is_shared()) return body_.shared.block->bound <= field.prime() || check_block(field);
    return field.contains_all(elements());
  }
  // A payload that is nested in this one: both spans lie in this one's. A long one is not copied.
  [[nodiscard]] Payload part(std::uint32_t tag, std::span<const Element> some_elements,
                             std::span<const std::uint8_t> some_skeleton) const;

  // On the wire: the tag, the number of elements, the elements, the skeleton; all little-endian.
  [[nodiscard]] std::size_t size() const {
    return empty() ? 0 : header_bytes + elements().size_bytes() + skeleton().size();
  }
  [[nodiscard]] Bytes to_bytes() const;
  // Takes any bytes. Those that are no payload get tag 0, which every decoder refuses.
  static Payload from_bytes(std::span<const std::uint8_t> bytes);

  friend bool operator==(const Payload& a, const Payload& b) {
    if (std::memcmp(&a.head_, &b.head_, sizeof(Head)) != 0) return false;
    if (a.empty() || std::memcmp(&a.body_.words, &b.body_.words, sizeof(Words)) == 0) return true;
    return a.is_shared() && a.shares_content_with(b);
  }

 private:
  enum class Form : std::uint8_t { empty, inside, shared };
  struct Head {
    std::uint32_t tag = 0;
    std::uint16_t elements = 0;
    std::uint8_t bytes = 0;
    Form form = Form::empty;
  };
  using Words = std::array<Element, 3>;  // The elements, the skeleton, and then zeros.
  // The content follows. All of a committee check the same long messages, so the block remembers
  // what has been found of it.
  struct Block {
    std::uint32_t size;  // Of the content, in bytes.
    std::uint32_t users = 1;
    std::uint64_t bound = std::numeric_limits<std::uint64_t>::max();  // Above all its elements.

    Element* content() { return reinterpret_cast<Element*>(this + 1); }
  };
  struct Shared {
    Block* block;
    std::uint32_t first_element;
    std::uint32_t elements;
    std::uint32_t first_byte;
    std::uint32_t bytes;

    [[nodiscard]] bool is_whole() const {
      return sizeof(Element) * elements + bytes == block->size;
    }
  };
  union Body {
    Body() : words{} {}
    Words words;
    Shared shared;
  };

  static const std::uint8_t* bytes_of(const Element* words) {
    return reinterpret_cast<const std::uint8_t*>(words);
  }
  [[nodiscard]] bool is_shared() const { return head_.form == Form::shared; }
  [[nodiscard]] bool shares_content_with(const Payload& other) const;
  [[nodiscard]] bool check_block(const Field& field) const;
  void release() const {
    if (--body_.shared.block->users == 0) free_block();
  }
  Element* make_block(std::uint32_t tag, std::size_t elements, std::size_t bytes);
  void free_block() const;

  Head head_;
  Body body_;
};

}  // namespace qmpc
