#include "impl/net/payload.hpp"

#include <algorithm>

#include <boost/endian/conversion.hpp>

namespace qmpc {

bool Payload::has_content_of(const Payload& other) const {
  return body_ && other.body_ && tag() == other.tag() &&
         std::ranges::equal(skeleton(), other.skeleton()) &&
         std::ranges::equal(elements(), other.elements());
}

Bytes Payload::to_bytes() const {
  if (empty()) return {};
  Bytes bytes(header_bytes + 8 * elements().size());
  boost::endian::store_little_u32(bytes.data(), tag());
  boost::endian::store_little_u32(&bytes[4], static_cast<std::uint32_t>(elements().size()));
  for (std::size_t i = 0; i < elements().size(); ++i) {
    boost::endian::store_little_u64(&bytes[header_bytes + 8 * i], elements()[i].residue);
  }
  bytes.insert(bytes.end(), skeleton().begin(), skeleton().end());
  return bytes;
}

Payload Payload::from_bytes(std::span<const std::uint8_t> bytes) {
  if (bytes.empty()) return {};
  const boost::intrusive_ptr<Body> body(new Body);
  if (bytes.size() >= header_bytes) {
    const std::size_t count = boost::endian::load_little_u32(&bytes[4]);
    if (count <= (bytes.size() - header_bytes) / 8) {
      body->tag = boost::endian::load_little_u32(bytes.data());
      for (std::size_t i = 0; i < count; ++i) {
        body->elements.push_back({boost::endian::load_little_u64(&bytes[header_bytes + 8 * i])});
      }
      bytes = bytes.subspan(header_bytes + 8 * count);
    }
  }
  body->skeleton.assign(bytes.begin(), bytes.end());
  return Payload(body);
}

}  // namespace qmpc
