#include "impl/net/envelope.hpp"

#include <boost/endian/conversion.hpp>

namespace qmpc {

Bytes Envelope::to_bytes() const {
  Bytes bytes(header_bytes);
  bytes[0] = static_cast<std::uint8_t>(instance.stage);
  boost::endian::store_little_u32(&bytes[1], static_cast<std::uint32_t>(instance.index));
  boost::endian::store_little_u32(&bytes[5], static_cast<std::uint32_t>(sender.value()));
  boost::endian::store_little_u32(&bytes[9], static_cast<std::uint32_t>(receiver.value()));
  const Bytes body = payload.to_bytes();
  bytes.insert(bytes.end(), body.begin(), body.end());
  return bytes;
}

std::optional<Envelope> Envelope::from_bytes(PartyId from, PartyId to,
                                             std::span<const std::uint8_t> bytes) {
  if (bytes.size() < header_bytes) return std::nullopt;
  return Envelope{from,
                  to,
                  {static_cast<Stage>(bytes[0]), boost::endian::load_little_u32(&bytes[1])},
                  SeatId(boost::endian::load_little_u32(&bytes[5])),
                  SeatId(boost::endian::load_little_u32(&bytes[9])),
                  Payload::from_bytes(bytes.subspan(header_bytes))};
}

}  // namespace qmpc
