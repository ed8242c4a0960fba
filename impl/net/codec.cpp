#include "impl/net/codec.hpp"

#include <algorithm>
#include <limits>

namespace qmpc::codec {

void Writer::make_room(std::size_t more) {
  if (bytes_ + more > skeleton_.size()) skeleton_.resize(2 * (bytes_ + more));
}

void Writer::write(const std::vector<std::uint32_t>& numbers) {
  number(numbers.size());
  for (const std::uint32_t value : numbers) number(value);
}

void Writer::write(const Values& values) {
  number(values.size());
  elements_.insert(elements_.end(), values.begin(), values.end());
}

void Writer::write_nested(const Payload& nested) {
  number(nested.tag());
  number(nested.elements().size());
  number(nested.skeleton().size());
  elements_.insert(elements_.end(), nested.elements().begin(), nested.elements().end());
  make_room(nested.skeleton().size());
  std::copy_n(nested.skeleton().data(), nested.skeleton().size(), skeleton_.data() + bytes_);
  bytes_ += nested.skeleton().size();
}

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

void Reader::read(std::vector<std::uint32_t>& numbers) {
  numbers = std::vector<std::uint32_t>(at_most(skeleton_.size()));
  for (std::uint32_t& value : numbers) value = number();
}

void Reader::read_nested(Payload& nested) {
  const std::uint32_t tag = number();
  const auto elements = elements_.first(at_most(elements_.size()));
  const std::size_t bytes = number();
  if (bytes > skeleton_.size()) {
    sound_ = false;
    return;
  }
  nested = payload_->part(tag, elements, skeleton_.first(bytes));
  elements_ = elements_.subspan(elements.size());
  skeleton_ = skeleton_.subspan(bytes);
}

}  // namespace qmpc::codec
