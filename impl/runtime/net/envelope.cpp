#include "impl/runtime/net/envelope.hpp"

#include <boost/endian/conversion.hpp>

namespace qmpc {
namespace {

// Set in the first byte when eight bytes of channel follow the header.
constexpr std::uint8_t has_channel = 0x80;

}  // namespace

Bytes Envelope::to_bytes() const {
  Bytes bytes(size() - payload.size());
  bytes[0] = static_cast<std::uint8_t>(instance.stage);
  boost::endian::store_little_u32(&bytes[1], instance.index);
  boost::endian::store_little_u32(&bytes[5], static_cast<std::uint32_t>(sender.value()));
  boost::endian::store_little_u32(&bytes[9], static_cast<std::uint32_t>(receiver.value()));
  if (channel != 0) {
    bytes[0] |= has_channel;
    boost::endian::store_little_u64(&bytes[header_bytes], channel);
  }
  const Bytes body = payload.to_bytes();
  bytes.insert(bytes.end(), body.begin(), body.end());
  return bytes;
}

std::optional<Envelope> Envelope::from_bytes(PartyId from, PartyId to,
                                             std::span<const std::uint8_t> bytes) {
  const bool channelled = !bytes.empty() && bytes[0] >= has_channel;
  const std::size_t header = header_bytes + (channelled ? 8 : 0);
  if (bytes.size() < header) return std::nullopt;
  return Envelope{
      from,
      to,
      {static_cast<Stage>(bytes[0] % has_channel), boost::endian::load_little_u32(&bytes[1])},
      SeatId(boost::endian::load_little_u32(&bytes[5])),
      SeatId(boost::endian::load_little_u32(&bytes[9])),
      Payload::from_bytes(bytes.subspan(header)),
      channelled ? boost::endian::load_little_u64(&bytes[header_bytes]) : 0};
}

}  // namespace qmpc
