#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <boost/container/small_vector.hpp>
#include <boost/smart_ptr/intrusive_ptr.hpp>
#include <boost/smart_ptr/intrusive_ref_counter.hpp>

#include "spec/vocabulary.hpp"

namespace qmpc {

using Bytes = std::vector<std::uint8_t>;

// An encoded message: immutable, and shared by the copies that go to many seats.
// Field elements are kept apart from the rest, so that meters can count them and views can do
// algebra on them without knowing the message's type. The empty payload means "nothing".
class Payload {
 public:
  struct Body : boost::intrusive_ref_counter<Body, boost::thread_unsafe_counter> {
    std::uint32_t tag = 0;  // Names the type; no type has tag 0.
    boost::container::small_vector<Element, 4> elements;
    boost::container::small_vector<std::uint8_t, 32> skeleton;  // Lengths, seats, votes.
  };
  static constexpr std::size_t header_bytes = 8;

  Payload() = default;
  explicit Payload(boost::intrusive_ptr<const Body> body) : body_(std::move(body)) {}

  [[nodiscard]] bool empty() const { return !body_; }
  [[nodiscard]] std::uint32_t tag() const { return body_ ? body_->tag : 0; }
  [[nodiscard]] std::span<const Element> elements() const {
    if (!body_) return {};
    return {body_->elements.data(), body_->elements.size()};
  }
  [[nodiscard]] std::span<const std::uint8_t> skeleton() const {
    if (!body_) return {};
    return {body_->skeleton.data(), body_->skeleton.size()};
  }

  // On the wire: the tag, the number of elements, the elements, the skeleton; all little-endian.
  [[nodiscard]] std::size_t size() const {
    return body_ ? header_bytes + 8 * body_->elements.size() + body_->skeleton.size() : 0;
  }
  [[nodiscard]] Bytes to_bytes() const;
  // Takes any bytes. Those that are no payload get tag 0, which every decoder refuses.
  static Payload from_bytes(std::span<const std::uint8_t> bytes);

  friend bool operator==(const Payload& a, const Payload& b) {
    return a.body_ == b.body_ || a.has_content_of(b);
  }

 private:
  [[nodiscard]] bool has_content_of(const Payload& other) const;
  boost::intrusive_ptr<const Body> body_;
};

}  // namespace qmpc
