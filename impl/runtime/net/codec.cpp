#include "impl/runtime/net/codec.hpp"

#include <limits>

#include <boost/endian/conversion.hpp>

namespace qmpc::codec {

std::uint32_t Reader::long_number() {
  std::uint64_t value = 0;
  for (unsigned shift = 0; shift < 35 && !skeleton_.empty(); shift += 7) {
    const std::uint8_t byte = skeleton_.front();
    skeleton_ = skeleton_.subspan(1);
    value |= std::uint64_t{byte & 0x7FU} << shift;
    if (value > std::numeric_limits<std::uint32_t>::max()) break;
    // A number has one encoding, so messages are equal just when their bytes are.
    if (byte == 0) break;
    if (byte < 0x80) return static_cast<std::uint32_t>(value);
  }
  sound_ = false;
  return 0;
}

void Reader::read(std::vector<std::uint32_t>& numbers) {
  numbers = std::vector<std::uint32_t>(at_most(skeleton_.size()));
  for (std::uint32_t& value : numbers) value = number();
}

void Reader::read_nested(Payload& nested) {
  if (skeleton_.size() < 4) {
    sound_ = false;
    return;
  }
  const std::uint32_t tag = boost::endian::load_little_u32(skeleton_.data());
  skeleton_ = skeleton_.subspan(4);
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
