#include "impl/net/codec.hpp"

#include <algorithm>
#include <limits>

namespace qmpc::codec {

void Writer::write(const Values& values) {
  number(values.size());
  body_->elements.insert(body_->elements.end(), values.begin(), values.end());
}

void Writer::write(const Payload& nested) {
  write(!nested.empty());
  if (nested.empty()) return;
  number(nested.tag());
  number(nested.elements().size());
  number(nested.skeleton().size());
  body_->elements.insert(body_->elements.end(), nested.elements().begin(), nested.elements().end());
  body_->skeleton.insert(body_->skeleton.end(), nested.skeleton().begin(), nested.skeleton().end());
}

Reader::Reader(const Field& field, const Payload& payload)
    : elements_(payload.elements()),
      skeleton_(payload.skeleton()),
      sound_(std::ranges::all_of(elements_, [&](Element e) { return field.contains(e); })) {}

std::uint32_t Reader::long_number() {
  std::uint64_t value = 0;
  for (unsigned shift = 0; shift < 35 && !skeleton_.empty(); shift += 7) {
    const std::uint8_t byte = skeleton_.front();
    skeleton_ = skeleton_.subspan(1);
    value |= std::uint64_t{byte & 0x7FU} << shift;
    if (value > std::numeric_limits<std::uint32_t>::max()) break;
    if (byte < 0x80) return static_cast<std::uint32_t>(value);
  }
  sound_ = false;
  return 0;
}

std::size_t Reader::at_most(std::size_t limit) {
  const std::size_t value = number();
  if (value > limit) sound_ = false;
  return sound_ ? value : 0;
}

void Reader::read(Element& element) {
  if (elements_.empty()) {
    sound_ = false;
    return;
  }
  element = elements_.front();
  elements_ = elements_.subspan(1);
}

void Reader::read(Values& values) {
  const auto taken = elements_.first(at_most(elements_.size()));
  values.assign(taken.begin(), taken.end());
  elements_ = elements_.subspan(taken.size());
}

void Reader::read(Payload& nested) {
  if (at_most(1) == 0) return;
  const std::uint32_t tag = number();
  const auto elements = elements_.first(at_most(elements_.size()));
  const std::size_t bytes = number();
  if (bytes > skeleton_.size()) {
    sound_ = false;
    return;
  }
  const auto skeleton = skeleton_.first(bytes);
  const boost::intrusive_ptr<Payload::Body> body(new Payload::Body);
  body->tag = tag;
  body->elements.assign(elements.begin(), elements.end());
  body->skeleton.assign(skeleton.begin(), skeleton.end());
  nested = Payload(body);
  elements_ = elements_.subspan(elements.size());
  skeleton_ = skeleton_.subspan(bytes);
}

}  // namespace qmpc::codec
